/** Internal: YAML values that know their line. */
@NullMarked
package dev.highwater.inputs.yaml;

import org.jspecify.annotations.NullMarked;
