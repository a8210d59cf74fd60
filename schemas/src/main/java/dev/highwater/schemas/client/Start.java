package dev.highwater.schemas.client;

import java.time.Instant;

/** Where a {@link Follower} begins. */
public sealed interface Start {

    record Beginning() implements Start {}

    record End() implements Start {}

    record At(Instant time) implements Start {}

    static Start beginning() {
        return new Beginning();
    }

    /** Only new records. Wait for {@link Follower#caughtUp()} before causing one that must not be missed. */
    static Start end() {
        return new End();
    }

    /** Records whose Kafka timestamp is {@code time} or later. */
    static Start at(Instant time) {
        return new At(time);
    }
}
