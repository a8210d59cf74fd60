/** Public API: a site's electrical layout and policy. */
@NullMarked
package dev.highwater.optimizer.site;

import org.jspecify.annotations.NullMarked;
