/** Internal: the demo command. */
@NullMarked
package dev.highwater.cli.demo;

import org.jspecify.annotations.NullMarked;
