/** Internal: the fleet as every replica sees it, and the routes that show it. */
@NullMarked
package dev.highwater.streams.api;

import org.jspecify.annotations.NullMarked;
