/** Internal: replays that reach their controller through Kafka. */
@NullMarked
package dev.highwater.cli.replay;

import org.jspecify.annotations.NullMarked;
