/** Internal: the life of one charger's connection. */
@NullMarked
package dev.highwater.connectors.ocpp.link;

import org.jspecify.annotations.NullMarked;
