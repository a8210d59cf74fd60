/** Public API: site files, and the site that a configuration describes. */
@NullMarked
package dev.highwater.inputs.site;

import org.jspecify.annotations.NullMarked;
