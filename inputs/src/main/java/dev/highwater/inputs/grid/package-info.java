/** Internal: CSV, xlsx, JSON and Green Button files as rows of text. */
@NullMarked
package dev.highwater.inputs.grid;

import org.jspecify.annotations.NullMarked;
