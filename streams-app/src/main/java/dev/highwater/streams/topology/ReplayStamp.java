package dev.highwater.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** A record's place in one site's replay: its number, counted from 0 across all topics, and the site's time. */
public record ReplayStamp(long sequence, Instant time) {
    private static final String HEADER = "highwater-replay";

    public Header toHeader() {
        return new RecordHeader(HEADER, (sequence + " " + time).getBytes(UTF_8));
    }

    /** Null without the header, or with one that is not ours. */
    static @Nullable ReplayStamp in(Headers headers) {
        Header header = headers.lastHeader(HEADER);
        if (header == null || header.value() == null) {
            return null;
        }
        String text = new String(header.value(), UTF_8);
        int space = text.indexOf(' ');
        try {
            return new ReplayStamp(Long.parseLong(text.substring(0, space)), Instant.parse(text.substring(space + 1)));
        } catch (RuntimeException e) {
            return null;
        }
    }
}
