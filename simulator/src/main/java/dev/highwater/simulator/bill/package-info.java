/** Internal: what the utility charges for a load. */
@NullMarked
package dev.highwater.simulator.bill;

import org.jspecify.annotations.NullMarked;
