/** Internal: commands for site files. */
@NullMarked
package dev.highwater.cli.site;

import org.jspecify.annotations.NullMarked;
