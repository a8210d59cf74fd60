/** Internal: the run command, the process that it starts, and the roles that such a process can play. */
@NullMarked
package dev.highwater.cli.run;

import org.jspecify.annotations.NullMarked;
