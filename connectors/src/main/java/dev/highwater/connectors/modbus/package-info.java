/** Internal: building meters on Modbus TCP. */
@NullMarked
package dev.highwater.connectors.modbus;

import org.jspecify.annotations.NullMarked;
