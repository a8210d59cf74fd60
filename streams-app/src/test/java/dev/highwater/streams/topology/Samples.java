package dev.highwater.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Valid values of any stored type, with every component set and few alike. */
final class Samples {
    private Samples() {}

    /** Enough values to hold each record of every sealed interface within the type. */
    static List<Object> of(Class<?> type) {
        return of(type, "");
    }

    private static List<Object> of(java.lang.reflect.Type type, String name) {
        if (type instanceof ParameterizedType list) {
            return List.of(of(list.getActualTypeArguments()[0], name));
        }
        Class<?> plain = (Class<?>) type;
        if (plain.isRecord()) {
            return records(plain);
        }
        if (plain.isEnum()) {
            return List.of(plain.getEnumConstants()[plain.getEnumConstants().length - 1]);
        }
        if (plain.isSealed()) {
            return Arrays.stream(plain.getPermittedSubclasses())
                    .flatMap(each -> of(each).stream())
                    .toList();
        }
        int salt = Math.floorMod(name.hashCode(), 1000);
        boolean late = name.equals("end") || name.equals("departure");
        return List.of(
                switch (MethodType.methodType(plain).wrap().returnType().getSimpleName()) {
                    case "Boolean" -> (Object) (salt % 2 == 0);
                    case "Integer" -> (Object) (1 + salt % 9);
                    case "Long" -> (Object) (5_000_000_000L + salt);
                    case "Float" -> (Object) (1 + salt / 1000f);
                    case "Double" -> (Object) (1 + salt / 1000d);
                    case "String" -> name + "-é";
                    case "ByteBuffer" -> ByteBuffer.wrap(name.getBytes(UTF_8));
                    case "LocalDate" -> LocalDate.ofEpochDay(20_000 + salt);
                    case "Instant" -> Instant.ofEpochSecond(1_750_000_000 + salt + (late ? 3600 : 0), 123_456_000);
                    default -> throw new IllegalArgumentException("no sample of " + plain);
                });
    }

    private static List<Object> records(Class<?> type) {
        List<List<Object>> choices = Arrays.stream(type.getRecordComponents())
                .map(component -> of(component.getGenericType(), component.getName()))
                .toList();
        List<Object> samples = new ArrayList<>();
        for (int i = 0; i < choices.stream().mapToInt(List::size).max().orElse(1); i++) {
            int pick = i;
            try {
                Constructor<?> constructor = type.getDeclaredConstructor(Arrays.stream(type.getRecordComponents())
                        .map(RecordComponent::getType)
                        .toArray(Class<?>[]::new));
                constructor.setAccessible(true);
                samples.add(constructor.newInstance(choices.stream()
                        .map(each -> each.get(pick % each.size()))
                        .toArray()));
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("no sample of " + type, e);
            }
        }
        return samples;
    }
}
