/** Internal: files as text, whatever saved them. */
@NullMarked
package dev.highwater.inputs.text;

import org.jspecify.annotations.NullMarked;
