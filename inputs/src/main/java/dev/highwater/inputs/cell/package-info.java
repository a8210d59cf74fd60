/** Internal: the ways in which people write a time, a number or a unit. */
@NullMarked
package dev.highwater.inputs.cell;

import org.jspecify.annotations.NullMarked;
