package dev.highwater.inputs.text;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.highwater.inputs.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/** JSON as people edit it: comments and trailing commas pass, a key given twice does not. */
public final class Json {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private Json() {}

    /** The elements of a top-level array, or else the values that follow one another, as in JSON Lines. */
    public static List<JsonNode> values(Path file, TextFile text) {
        try (MappingIterator<JsonNode> values = MAPPER.readerFor(JsonNode.class).readValues(text.text())) {
            return values.readAll();
        } catch (JsonProcessingException e) {
            JsonLocation place = e.getLocation();
            String problem = "this is not valid JSON: "
                    + Words.printable(
                            e.getOriginalMessage().replaceAll("(?s) \\((start marker|for \\w+ starting).*", ""));
            if (text.guessed()) {
                problem += "; the file is not UTF-8, which may be why";
            }
            throw place == null
                    ? new InputException(file, problem)
                    : new InputException(file, place.getLineNr(), problem);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
