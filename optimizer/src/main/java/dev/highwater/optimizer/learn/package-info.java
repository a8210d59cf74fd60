/** Internal: what a site's past says about its drivers and its building. */
@NullMarked
package dev.highwater.optimizer.learn;

import org.jspecify.annotations.NullMarked;
