/** Internal: what gateways share through Kafka. */
@NullMarked
package dev.highwater.connectors.ocpp.fleet;

import org.jspecify.annotations.NullMarked;
