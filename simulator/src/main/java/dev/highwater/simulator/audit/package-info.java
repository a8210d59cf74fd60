/** Internal: holds the true load against a site's limits. It shares no arithmetic with the controller. */
@NullMarked
package dev.highwater.simulator.audit;

import org.jspecify.annotations.NullMarked;
