package dev.highwater.streams.format;

import java.io.IOException;
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** A value with no parts. Instants keep their microseconds. */
record ScalarShape(
        Schema schema,
        Writer writer,
        Shape.Reader reader,
        @Nullable Object zero) implements Shape {
    private static final long MICROS_PER_SECOND = 1_000_000;
    private static final long LAST_SECOND = Long.MAX_VALUE / MICROS_PER_SECOND - 1;

    interface Writer {
        void write(Object value, Encoder out) throws IOException;
    }

    static Shape of(Class<?> type) {
        return switch (MethodType.methodType(type).wrap().returnType().getName()) {
            case "java.lang.Boolean" ->
                plain(
                        Schema.Type.BOOLEAN,
                        (value, out) -> out.writeBoolean((Boolean) value),
                        Decoder::readBoolean,
                        false);
            case "java.lang.Integer" ->
                plain(Schema.Type.INT, (value, out) -> out.writeInt((Integer) value), Decoder::readInt, 0);
            case "java.lang.Long" ->
                plain(Schema.Type.LONG, (value, out) -> out.writeLong((Long) value), Decoder::readLong, 0L);
            case "java.lang.Float" ->
                plain(Schema.Type.FLOAT, (value, out) -> out.writeFloat((Float) value), Decoder::readFloat, 0f);
            case "java.lang.Double" ->
                plain(Schema.Type.DOUBLE, (value, out) -> out.writeDouble((Double) value), Decoder::readDouble, 0d);
            case "java.lang.String" ->
                plain(Schema.Type.STRING, (value, out) -> out.writeString((String) value), Decoder::readString, null);
            case "java.nio.ByteBuffer" ->
                plain(
                        Schema.Type.BYTES,
                        (value, out) -> out.writeBytes((ByteBuffer) value),
                        in -> in.readBytes(null),
                        null);
            case "java.time.Instant" ->
                new ScalarShape(
                        org.apache.avro.LogicalTypes.timestampMicros().addToSchema(Schema.create(Schema.Type.LONG)),
                        (value, out) -> out.writeLong(micros((Instant) value)),
                        in -> instant(in.readLong()),
                        null);
            case "java.time.LocalDate" ->
                new ScalarShape(
                        org.apache.avro.LogicalTypes.date().addToSchema(Schema.create(Schema.Type.INT)),
                        (value, out) -> out.writeInt(Math.toIntExact(((LocalDate) value).toEpochDay())),
                        in -> LocalDate.ofEpochDay(in.readInt()),
                        null);
            default -> throw new IllegalStateException("there is no stored form for " + type);
        };
    }

    @Override
    public void write(Object value, Encoder out) throws IOException {
        writer.write(value, out);
    }

    @Override
    public Reader readerOf(Schema written) {
        requireSameType(written);
        return reader;
    }

    @Override
    public @Nullable Object whenAbsent() {
        return zero != null ? zero : Shape.super.whenAbsent();
    }

    private static Shape plain(Schema.Type type, Writer writer, Reader reader, @Nullable Object zero) {
        return new ScalarShape(Schema.create(type), writer, reader, zero);
    }

    /** A moment more than 290,000 years away is stored as the nearest that fits. */
    private static long micros(Instant time) {
        long second = Math.max(-LAST_SECOND, Math.min(LAST_SECOND, time.getEpochSecond()));
        return second * MICROS_PER_SECOND + time.getLong(ChronoField.MICRO_OF_SECOND);
    }

    private static Instant instant(long micros) {
        return Instant.ofEpochSecond(micros / MICROS_PER_SECOND, micros % MICROS_PER_SECOND * 1000);
    }
}
