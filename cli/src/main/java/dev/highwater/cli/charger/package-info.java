/** Internal: the commands about chargers. */
@NullMarked
package dev.highwater.cli.charger;

import org.jspecify.annotations.NullMarked;
