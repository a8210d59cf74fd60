/** Internal: the cluster that integration tests run against. */
@NullMarked
package dev.highwater.testkit;

import org.jspecify.annotations.NullMarked;
