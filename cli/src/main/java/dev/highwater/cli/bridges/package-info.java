/** Internal: the options and roles of the HTTP guard, the HTTP writes, the meter bridges and the OpenADR client. */
@NullMarked
package dev.highwater.cli.bridges;

import org.jspecify.annotations.NullMarked;
