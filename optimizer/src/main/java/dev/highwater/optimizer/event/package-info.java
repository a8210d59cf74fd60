/** Public API: what the controller is told. */
@NullMarked
package dev.highwater.optimizer.event;

import org.jspecify.annotations.NullMarked;
