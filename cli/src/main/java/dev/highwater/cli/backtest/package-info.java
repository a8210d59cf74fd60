/** Internal: the backtest command. */
@NullMarked
package dev.highwater.cli.backtest;

import org.jspecify.annotations.NullMarked;
