package dev.highwater.streams.format;

import java.io.IOException;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** Derives shapes from Java types. */
final class Shapes {
    static final String NAMESPACE = "dev.highwater.stored";

    private Shapes() {}

    static Shape of(AnnotatedType type) {
        Shape shape;
        if (type instanceof AnnotatedParameterizedType list
                && type.getType() instanceof ParameterizedType generic
                && generic.getRawType() == List.class) {
            shape = new ListShape(of(list.getAnnotatedActualTypeArguments()[0]));
        } else if (type.getType() instanceof Class<?> plain) {
            shape = of(plain);
        } else {
            throw new IllegalStateException("there is no stored form for " + type);
        }
        return type.isAnnotationPresent(Nullable.class) ? new NullableShape(shape) : shape;
    }

    static Shape of(Class<?> type) {
        if (type.isRecord()) {
            return new RecordShape(type);
        }
        if (type.isEnum()) {
            return new EnumShape(type);
        }
        return type.isSealed() ? new ChoiceShape(type) : ScalarShape.of(type);
    }

    /** Without the package, so that moving a class changes no format. */
    static String nameOf(Class<?> type) {
        return type.getName().substring(type.getPackageName().length() + 1).replace("$", "");
    }

    private record ListShape(Shape item) implements Shape {
        @Override
        public Schema schema() {
            return Schema.createArray(item.schema());
        }

        @Override
        public void write(Object value, Encoder out) throws IOException {
            List<?> items = (List<?>) value;
            out.writeArrayStart();
            out.setItemCount(items.size());
            for (Object each : items) {
                out.startItem();
                item.write(each, out);
            }
            out.writeArrayEnd();
        }

        @Override
        public Reader readerOf(Schema written) {
            requireSameType(written);
            Reader reader = item.readerOf(written.getElementType());
            return in -> {
                List<@Nullable Object> items = new ArrayList<>();
                for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
                    for (long i = 0; i < block; i++) {
                        items.add(reader.read(in));
                    }
                }
                return List.copyOf(items);
            };
        }

        @Override
        public Object whenAbsent() {
            return List.of();
        }
    }

    private record NullableShape(Shape present) implements Shape {
        @Override
        public Schema schema() {
            return Schema.createUnion(Schema.create(Schema.Type.NULL), present.schema());
        }

        @Override
        public void write(@Nullable Object value, Encoder out) throws IOException {
            out.writeIndex(value == null ? 0 : 1);
            if (value != null) {
                present.write(value, out);
            }
        }

        @Override
        public Reader readerOf(Schema written) {
            if (!written.isUnion()) {
                return present.readerOf(written);
            }
            Reader reader = present.readerOf(written.getTypes().get(1));
            return in -> in.readIndex() == 0 ? null : reader.read(in);
        }

        @Override
        public @Nullable Object whenAbsent() {
            return null;
        }
    }

    /** Constants are matched by name, so they may be added and reordered. */
    @SuppressWarnings("EnumOrdinal") // the schema lists the constants in their order
    private record EnumShape(Class<?> type) implements Shape {
        @Override
        public Schema schema() {
            return Schema.createEnum(nameOf(type), null, NAMESPACE, names());
        }

        @Override
        public void write(Object value, Encoder out) throws IOException {
            out.writeEnum(((Enum<?>) value).ordinal());
        }

        @Override
        public Reader readerOf(Schema written) {
            requireSameType(written);
            Object[] constants = written.getEnumSymbols().stream()
                    .map(symbol -> type.getEnumConstants()[indexOf(symbol, names())])
                    .toArray();
            return in -> constants[in.readEnum()];
        }

        private List<String> names() {
            return Arrays.stream(type.getEnumConstants())
                    .map(constant -> ((Enum<?>) constant).name())
                    .toList();
        }
    }

    /** A sealed interface, as a union of its records. */
    private static final class ChoiceShape implements Shape {
        private final List<Class<?>> types;
        private final List<Shape> shapes;

        ChoiceShape(Class<?> sealed) {
            types = Arrays.stream(sealed.getPermittedSubclasses())
                    .sorted(Comparator.comparing(Shapes::nameOf))
                    .toList();
            shapes = types.stream().map(Shapes::of).toList();
        }

        @Override
        public Schema schema() {
            return Schema.createUnion(shapes.stream().map(Shape::schema).toList());
        }

        @Override
        public void write(Object value, Encoder out) throws IOException {
            int index = types.indexOf(value.getClass());
            out.writeIndex(index);
            shapes.get(index).write(value, out);
        }

        @Override
        public Reader readerOf(Schema written) {
            requireSameType(written);
            List<String> names = types.stream().map(Shapes::nameOf).toList();
            Reader[] readers = written.getTypes().stream()
                    .map(branch -> shapes.get(indexOf(branch.getName(), names)).readerOf(branch))
                    .toArray(Reader[]::new);
            return in -> readers[in.readIndex()].read(in);
        }
    }

    private static int indexOf(String stored, List<String> present) {
        int index = present.indexOf(stored);
        if (index < 0) {
            throw new IllegalStateException("stored bytes may hold " + stored + ", which is not among " + present);
        }
        return index;
    }
}
