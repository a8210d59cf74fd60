package dev.highwater.streams.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ShapesTest {
    enum OldColour {
        RED,
        GREEN
    }

    enum NewColour {
        BLUE,
        GREEN,
        RED
    }

    record Old(String kept, List<Instant> dropped, OldColour colour, double nowOptional) {}

    record New(
            NewColour colour,
            @Nullable Double nowOptional,
            @Nullable String added,
            List<Long> more,
            int count,
            Added group,
            String kept) {}

    record Added(@Nullable Instant since, double kw) {}

    record Demanding(String kept, Instant added) {}

    record Retyped(long kept) {}

    record Moment(Instant time) {}

    @Test
    void shouldReadOldBytesByNameAfterComponentsWereAddedDroppedAndMoved() throws IOException {
        Shape old = Shapes.of(Old.class);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        old.write(
                new Old("k", List.of(Instant.EPOCH), OldColour.RED, 1.5),
                EncoderFactory.get().directBinaryEncoder(bytes, null));

        Object read = Shapes.of(New.class)
                .readerOf(old.schema())
                .read(DecoderFactory.get().binaryDecoder(bytes.toByteArray(), null));

        assertThat(read).isEqualTo(new New(NewColour.RED, 1.5, null, List.of(), 0, new Added(null, 0), "k"));
    }

    @Test
    void shouldRefuseAChangeThatOldBytesCannotServe() {
        Schema old = Shapes.of(Old.class).schema();
        assertThatThrownBy(() -> Shapes.of(Demanding.class).readerOf(old)).hasMessageContaining("must be nullable");
        assertThatThrownBy(() -> Shapes.of(Retyped.class).readerOf(old)).hasMessageContaining("cannot be read as");
        assertThatThrownBy(() -> Shapes.of(OldColour.class)
                        .readerOf(Shapes.of(NewColour.class).schema()))
                .hasMessageContaining("BLUE");
    }

    @Test
    void shouldKeepMomentsBefore1970AndAfter9999() {
        StoredFormat<Moment> format = new StoredFormat<>(Moment.class);
        for (String time : List.of("1969-12-31T23:59:59.000001Z", "+30000-01-01T00:00:00.5Z")) {
            Moment moment = new Moment(Instant.parse(time));
            assertThat(format.decode(format.encode(moment))).isEqualTo(moment);
        }
    }

    @Test
    void shouldNameDamagedBytesAndThoseOfALaterRelease() {
        StoredFormat<Moment> format = new StoredFormat<>(Moment.class);
        byte[] bytes = format.encode(new Moment(Instant.EPOCH));
        assertThatThrownBy(() -> format.decode(Arrays.copyOf(bytes, bytes.length - 1)))
                .hasMessageContaining("damaged");
        bytes[4]++;
        assertThatThrownBy(() -> format.decode(bytes)).hasMessageContaining("later release");
    }
}
