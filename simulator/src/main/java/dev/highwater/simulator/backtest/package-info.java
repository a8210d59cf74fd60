/** Internal: replays recorded sessions under several strategies and scores each. */
@NullMarked
package dev.highwater.simulator.backtest;

import org.jspecify.annotations.NullMarked;
