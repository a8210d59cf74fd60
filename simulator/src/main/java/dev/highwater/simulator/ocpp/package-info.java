/** Public API: virtual OCPP chargers with cars. They share no code with the gateway that they try out. */
@NullMarked
package dev.highwater.simulator.ocpp;

import org.jspecify.annotations.NullMarked;
