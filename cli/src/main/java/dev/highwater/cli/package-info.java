/** Internal: the highwater command, and what its subcommands share. */
@NullMarked
package dev.highwater.cli;

import org.jspecify.annotations.NullMarked;
