/** Public API: the error that every reader throws. */
@NullMarked
package dev.highwater.inputs;

import org.jspecify.annotations.NullMarked;
