package dev.highwater.streams.format;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/**
 * Writes a record, or any record of a sealed interface, in Avro's single-object encoding: a marker, the fingerprint of
 * the schema, and the fields. The schema follows from the record's components. Every schema ever released is a
 * resource named after its fingerprint, so old bytes open without a registry. Safe for many threads.
 */
public final class StoredFormat<T> {
    private static final short MARKER = (short) 0xC301;
    private static final int HEADER_BYTES = 10;
    private static final ThreadLocal<BinaryEncoder> ENCODERS = new ThreadLocal<>();

    @SuppressWarnings("ArrayRecordComponent") // never compared, and never changed
    private record Layout(Shape shape, Schema schema, byte[] header) {}

    private final Class<T> type;
    private final Map<Class<?>, Layout> layouts = new LinkedHashMap<>();
    private final Map<Long, Shape.Reader> readers = new ConcurrentHashMap<>();

    public StoredFormat(Class<T> type) {
        this.type = type;
        for (Class<?> each : type.isSealed() ? type.getPermittedSubclasses() : new Class<?>[] {type}) {
            Shape shape = Shapes.of(each);
            Schema schema = shape.schema();
            long fingerprint = SchemaNormalization.parsingFingerprint64(schema);
            byte[] header = ByteBuffer.allocate(HEADER_BYTES)
                    .putShort(MARKER)
                    .putLong(Long.reverseBytes(fingerprint))
                    .array();
            layouts.put(each, new Layout(shape, schema, header));
            readers.put(fingerprint, shape.readerOf(schema));
        }
    }

    /** The schema that each record type is written with today. */
    public Map<Class<?>, Schema> schemas() {
        Map<Class<?>, Schema> schemas = new LinkedHashMap<>();
        layouts.forEach((each, layout) -> schemas.put(each, layout.schema()));
        return schemas;
    }

    /** Where on the class path the released schema with this fingerprint is. */
    public static String resourceOf(long fingerprint) {
        return "stored-formats/" + HexFormat.of().toHexDigits(fingerprint) + ".avsc";
    }

    public byte[] encode(T value) {
        Layout layout = Objects.requireNonNull(layouts.get(value.getClass()));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(0);
        BinaryEncoder out = EncoderFactory.get().binaryEncoder(bytes, ENCODERS.get());
        try {
            // An encoder that failed half way still holds bytes, so it is not used again.
            ENCODERS.set(null);
            out.writeFixed(layout.header());
            layout.shape().write(value, out);
            out.flush();
            ENCODERS.set(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Throws {@link IllegalStateException} when the bytes are damaged, or come from a later release. */
    public T decode(byte[] bytes) {
        ByteBuffer header = ByteBuffer.wrap(bytes);
        if (bytes.length < HEADER_BYTES || header.getShort() != MARKER) {
            throw new IllegalStateException("the stored " + type.getSimpleName() + " is damaged");
        }
        Shape.Reader reader = readers.computeIfAbsent(Long.reverseBytes(header.getLong()), this::releasedReader);
        try {
            return Objects.requireNonNull(type.cast(reader.read(
                    DecoderFactory.get().binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null))));
        } catch (IOException e) {
            throw new IllegalStateException("the stored " + type.getSimpleName() + " is damaged", e);
        }
    }

    private Shape.Reader releasedReader(long fingerprint) {
        try (InputStream text = StoredFormat.class.getResourceAsStream("/" + resourceOf(fingerprint))) {
            if (text == null) {
                throw new IllegalStateException("a " + type.getSimpleName() + " is stored in format "
                        + HexFormat.of().toHexDigits(fingerprint) + ", which needs a later release of Highwater");
            }
            Schema written = new Schema.Parser().parse(text);
            return layouts.values().stream()
                    .filter(layout -> layout.schema().getName().equals(written.getName()))
                    .findFirst()
                    .orElseThrow(() -> new IllegalStateException(
                            "a stored " + written.getName() + " is no " + type.getSimpleName()))
                    .shape()
                    .readerOf(written);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
