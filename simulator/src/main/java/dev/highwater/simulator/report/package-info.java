/** Internal: the files that a backtest writes. */
@NullMarked
package dev.highwater.simulator.report;

import org.jspecify.annotations.NullMarked;
