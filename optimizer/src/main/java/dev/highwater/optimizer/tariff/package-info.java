/** Public API: tariffs and the calendar that they are billed by. */
@NullMarked
package dev.highwater.optimizer.tariff;

import org.jspecify.annotations.NullMarked;
