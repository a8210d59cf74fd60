package dev.highwater.streams.format;

import java.io.IOException;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** How values of one Java type are laid out in Avro. */
interface Shape {
    /** Reads one value. */
    interface Reader {
        @Nullable
        Object read(Decoder in) throws IOException;
    }

    Schema schema();

    void write(Object value, Encoder out) throws IOException;

    /** Reads what an earlier or the present version of the type wrote; throws if it cannot. */
    Reader readerOf(Schema written);

    /** The value of a component that was added after the bytes were written. */
    default @Nullable Object whenAbsent() {
        throw new IllegalStateException("stored bytes lack a " + schema().getName()
                + "; a component that is added must be nullable, a list, a number, a boolean or a record of these");
    }

    default void requireSameType(Schema written) {
        if (written.getType() != schema().getType()
                || !Objects.equals(written.getProp("logicalType"), schema().getProp("logicalType"))) {
            throw new IllegalStateException("a stored " + written + " cannot be read as " + schema());
        }
    }
}
