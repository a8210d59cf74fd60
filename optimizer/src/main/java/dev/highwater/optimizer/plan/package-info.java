/** Public API: the one description of a planning problem that every algorithm gets, and the answer that it gives. */
@NullMarked
package dev.highwater.optimizer.plan;

import org.jspecify.annotations.NullMarked;
