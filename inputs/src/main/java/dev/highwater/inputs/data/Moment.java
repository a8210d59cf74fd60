package dev.highwater.inputs.data;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;

/** A time on a zone's clock. Where the clocks change it may be two instants, or none. */
record Moment(LocalDateTime local, ZoneId zone) {

    boolean isSkipped() {
        return zone.getRules().getValidOffsets(local).isEmpty();
    }

    boolean isRepeated() {
        return zone.getRules().getValidOffsets(local).size() > 1;
    }

    /** A skipped time counts as if the clock had not yet been put forward. */
    Instant earlier() {
        return local.atZone(zone).toInstant();
    }

    Instant later() {
        return local.atZone(zone).withLaterOffsetAtOverlap().toInstant();
    }

    /** The earlier instant, unless that would not be after {@code start}. */
    Instant after(Instant start) {
        return earlier().isAfter(start) ? earlier() : later();
    }

    Moment nextDay() {
        return new Moment(local.plusDays(1), zone);
    }
}
