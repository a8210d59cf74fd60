/** Internal: tariffs from URDB records and site files. */
@NullMarked
package dev.highwater.inputs.tariff;

import org.jspecify.annotations.NullMarked;
