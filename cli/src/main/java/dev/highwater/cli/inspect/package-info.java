/** Internal: the inspect command. */
@NullMarked
package dev.highwater.cli.inspect;

import org.jspecify.annotations.NullMarked;
