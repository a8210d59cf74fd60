package dev.highwater.schemas.serde;

import dev.highwater.avro.TrustedRecord;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;

/** One record type as bare Avro binary, with no registry. Safe for many threads. */
public final class AvroCodec<V extends SpecificRecord> {
    private static final byte[] NO_HEADER = {};
    private static final Map<Class<?>, AvroCodec<?>> CODECS = new ConcurrentHashMap<>();

    static {
        TrustedRecord.vouch();
    }

    /** Reads records that were written with one particular schema. */
    public interface Reader<V> {
        /** Decodes all of {@code bytes} from {@code offset} on, or throws {@link UndecodableRecordException}. */
        V decode(byte[] bytes, int offset);
    }

    private final SpecificData model;
    private final Schema javaSchema;
    private final Schema schema;
    private final DatumWriter<V> writer;
    private final Reader<V> reader;

    private AvroCodec(Class<V> type) {
        model = SpecificData.getForClass(type);
        javaSchema = model.getSchema(type);
        schema = withoutJavaHints(javaSchema);
        writer = new SpecificDatumWriter<>(javaSchema, model);
        reader = readerOf(javaSchema);
    }

    @SuppressWarnings("unchecked") // each codec is stored under its own type
    public static <V extends SpecificRecord> AvroCodec<V> of(Class<V> type) {
        return (AvroCodec<V>) CODECS.computeIfAbsent(type, unused -> new AvroCodec<>(type));
    }

    /** The schema without the code generator's hints, which mean nothing in other languages. */
    public Schema schema() {
        return schema;
    }

    public byte[] encode(V value) {
        return encode(NO_HEADER, value);
    }

    /** The value's bytes after {@code header}. */
    public byte[] encode(byte[] header, V value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
        bytes.writeBytes(header);
        try {
            writer.write(value, EncoderFactory.get().directBinaryEncoder(bytes, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Decodes what this very version of the schema wrote. */
    public V decode(byte[] bytes) {
        return reader.decode(bytes, 0);
    }

    /** A reader for an older or newer version of the schema. Making one is slow; keep it. */
    public Reader<V> readerOf(Schema writerSchema) {
        // Avro would match fields by name alone, and so read a charger's power as a building's.
        if (writerSchema.getType() != Schema.Type.RECORD
                || !writerSchema.getName().equals(javaSchema.getName())) {
            throw new UndecodableRecordException(
                    "its schema is " + writerSchema.getName() + ", not " + javaSchema.getName());
        }
        DatumReader<V> datumReader = new SpecificDatumReader<>(writerSchema, javaSchema, model);
        return (bytes, offset) -> decode(datumReader, bytes, offset);
    }

    private V decode(DatumReader<V> datumReader, byte[] bytes, int offset) {
        BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
        try {
            V value = datumReader.read(null, decoder);
            if (!decoder.isEnd()) {
                throw new IOException("bytes are left over after its last field");
            }
            return value;
        } catch (EOFException e) {
            throw undecodable("it ends too soon", e);
        } catch (IOException | RuntimeException e) {
            throw undecodable(e.getMessage() == null ? e.toString() : e.getMessage(), e);
        } catch (StackOverflowError e) {
            throw undecodable("it is nested too deeply", e);
        }
    }

    private UndecodableRecordException undecodable(String why, Throwable cause) {
        return new UndecodableRecordException("not a valid " + javaSchema.getName() + ": " + why, cause);
    }

    private static Schema withoutJavaHints(Schema schema) {
        return new Schema.Parser()
                .parse(schema.toString()
                        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
                        .replace(",\"avro.java.string\":\"String\"", ""));
    }
}
