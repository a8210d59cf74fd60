/** Internal: commands that make, check and read topics. */
@NullMarked
package dev.highwater.cli.topics;

import org.jspecify.annotations.NullMarked;
