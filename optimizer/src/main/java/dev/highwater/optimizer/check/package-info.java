/** Internal: argument checks that name the field and its value. */
@NullMarked
package dev.highwater.optimizer.check;

import org.jspecify.annotations.NullMarked;
