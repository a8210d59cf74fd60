package dev.highwater.connectors.ocpp.quirk;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Quirks by name: those that ship with Highwater, behind those of the operator's own file. */
public final class QuirkTable {
    private final Map<String, Quirks> byName;

    private QuirkTable(Map<String, Quirks> byName) {
        this.byName = byName;
    }

    public static QuirkTable builtIn() {
        try (InputStream yaml = Objects.requireNonNull(QuirkTable.class.getResourceAsStream("quirks.yaml"))) {
            return new QuirkTable(read(yaml, "quirks.yaml"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static QuirkTable extendedBy(Path file) {
        try (InputStream yaml = Files.newInputStream(file)) {
            Map<String, Quirks> all = read(yaml, file.toString());
            builtIn().byName.forEach(all::putIfAbsent);
            return new QuirkTable(all);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read the quirks in " + file + ": " + e, e);
        }
    }

    public boolean has(String name) {
        return byName.containsKey(name);
    }

    /** The entry that the site file names, or else the first that matches what the charger booted with. */
    public Quirks find(@Nullable String name, @Nullable String vendor, @Nullable String model) {
        Quirks named = name == null ? null : byName.get(name);
        if (named != null) {
            return named;
        }
        return byName.values().stream()
                .filter(each -> each.vendor() != null && matches(vendor, each.vendor()) && matches(model, each.model()))
                .findFirst()
                .orElse(Quirks.NONE);
    }

    private static boolean matches(@Nullable String reported, @Nullable String part) {
        return part == null
                || (reported != null && reported.toLowerCase(Locale.ROOT).contains(part.toLowerCase(Locale.ROOT)));
    }

    private static Map<String, Quirks> read(InputStream yaml, String source) throws IOException {
        YAMLMapper mapper = new YAMLMapper();
        Map<String, Quirks> table = new LinkedHashMap<>();
        try (JsonParser parser = mapper.createParser(yaml).enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)) {
            if (parser.nextToken() != null) {
                Map<String, @Nullable Quirks> entries = mapper.readValue(parser, new TypeReference<>() {});
                Objects.requireNonNullElse(entries, table)
                        .forEach((name, quirks) -> table.put(name, quirks == null ? Quirks.NONE : quirks));
            }
            return table;
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw new IllegalArgumentException(source + (at == null ? "" : ":" + at.getLineNr()) + ": " + why(e), e);
        }
    }

    private static String why(JsonProcessingException e) {
        if (e instanceof UnrecognizedPropertyException unknown) {
            TreeSet<String> keys = new TreeSet<>();
            unknown.getKnownPropertyIds().forEach(key -> keys.add(key.toString()));
            return "unknown key '" + unknown.getPropertyName() + "'; the keys are " + String.join(", ", keys);
        }
        return e.getCause() instanceof IllegalArgumentException cause
                ? String.valueOf(cause.getMessage())
                : e.getOriginalMessage();
    }
}
