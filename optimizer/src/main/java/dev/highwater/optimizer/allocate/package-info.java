/** Internal: turns the plan into pilots, between plans and within every limit. */
@NullMarked
package dev.highwater.optimizer.allocate;

import org.jspecify.annotations.NullMarked;
