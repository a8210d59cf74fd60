package dev.highwater.cli.topics;

import dev.highwater.inputs.text.Words;
import dev.highwater.schemas.topic.Topic;
import dev.highwater.schemas.topic.Topics;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a topic's name, with or without the default prefix, and offers the names for help and completion. */
final class TopicName implements ITypeConverter<Topic<?>>, Iterable<String> {
    private static final List<String> NAMES =
            Topics.ALL.stream().map(Topic::name).toList();

    @Override
    public Topic<?> convert(String typed) {
        String name = typed.startsWith(Topics.DEFAULT_PREFIX) ? typed.substring(Topics.DEFAULT_PREFIX.length()) : typed;
        return Topics.named(name)
                .orElseThrow(() -> new TypeConversionException(
                        "there is no topic " + Words.quote(typed) + "; " + Words.suggestion(name, NAMES)));
    }

    @Override
    public Iterator<String> iterator() {
        return NAMES.iterator();
    }
}
