/** Public API: the controller of one site, which the topology and the backtest both drive. */
@NullMarked
package dev.highwater.optimizer.control;

import org.jspecify.annotations.NullMarked;
