/** Internal: translation between the topics' Avro records and the controller's own. */
@NullMarked
package dev.highwater.streams.wire;

import org.jspecify.annotations.NullMarked;
