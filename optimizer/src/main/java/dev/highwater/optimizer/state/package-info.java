/** Public API: what the controller remembers. Hosts store these records as they are and do not look inside. */
@NullMarked
package dev.highwater.optimizer.state;

import org.jspecify.annotations.NullMarked;
