/** Internal: what a new site starts from: a first site file, and history to learn from. */
@NullMarked
package dev.highwater.inputs.onboard;

import org.jspecify.annotations.NullMarked;
