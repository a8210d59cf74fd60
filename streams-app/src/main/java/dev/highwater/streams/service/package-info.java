/** Internal: runs the topology on a cluster and keeps it running. */
@NullMarked
package dev.highwater.streams.service;

import org.jspecify.annotations.NullMarked;
