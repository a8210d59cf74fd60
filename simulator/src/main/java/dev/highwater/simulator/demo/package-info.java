/** Internal: three made-up sites and a day at each. */
@NullMarked
package dev.highwater.simulator.demo;

import org.jspecify.annotations.NullMarked;
