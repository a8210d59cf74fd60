/** Public API: what the controller decides and reports. */
@NullMarked
package dev.highwater.optimizer.output;

import org.jspecify.annotations.NullMarked;
