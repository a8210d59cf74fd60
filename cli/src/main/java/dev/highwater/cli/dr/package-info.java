/** Internal: commands for demand-response signals. */
@NullMarked
package dev.highwater.cli.dr;

import org.jspecify.annotations.NullMarked;
