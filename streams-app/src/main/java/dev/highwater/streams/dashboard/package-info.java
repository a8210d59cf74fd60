/** Internal: serves the dashboard's files. */
@NullMarked
package dev.highwater.streams.dashboard;

import org.jspecify.annotations.NullMarked;
