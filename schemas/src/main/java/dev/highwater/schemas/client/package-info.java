/** Public API: connection settings, and typed clients that publish to and follow the topics. */
@NullMarked
package dev.highwater.schemas.client;

import org.jspecify.annotations.NullMarked;
