/** Internal: the algorithms of four published papers, on the same problem and site model as the default planner. */
@NullMarked
package dev.highwater.optimizer.published;

import org.jspecify.annotations.NullMarked;
