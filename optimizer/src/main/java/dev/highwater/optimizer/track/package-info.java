/** Internal: turns readings into what is known about connectors, sessions, the building and the bill. */
@NullMarked
package dev.highwater.optimizer.track;

import org.jspecify.annotations.NullMarked;
