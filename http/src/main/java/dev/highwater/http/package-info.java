/** Internal: the guard and the error format of the shared HTTP server. */
@NullMarked
package dev.highwater.http;

import org.jspecify.annotations.NullMarked;
