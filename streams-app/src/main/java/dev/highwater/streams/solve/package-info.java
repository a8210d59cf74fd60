/** Internal: runs planners off the stream thread. */
@NullMarked
package dev.highwater.streams.solve;

import org.jspecify.annotations.NullMarked;
