package dev.highwater.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** An input record as it was sent, for a dead letter. The topic is named without its prefix. */
record Origin(
        String topic,
        int partition,
        long offset,
        @Nullable ByteBuffer key,
        @Nullable ByteBuffer value) {

    static Origin of(String topic, RecordMetadata place, byte @Nullable [] key, byte @Nullable [] value) {
        return new Origin(
                topic, place.partition(), place.offset(), cut(key, Limits.KEY_BYTES), cut(value, Limits.INPUT_BYTES));
    }

    /** Empty when there is no key. */
    String keyText() {
        return key == null ? "" : UTF_8.decode(key.duplicate()).toString();
    }

    private static @Nullable ByteBuffer cut(byte @Nullable [] bytes, int most) {
        return bytes == null ? null : ByteBuffer.wrap(bytes.length > most ? Arrays.copyOf(bytes, most) : bytes);
    }
}
