package dev.highwater.cli.topics;

import dev.highwater.inputs.text.Words;
import dev.highwater.schemas.topic.Topic;
import dev.highwater.schemas.topic.Topics;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** A topic named on the command line, with or without the default prefix. */
final class TopicParameter {
    @Parameters(
            paramLabel = "TOPIC",
            converter = Names.class,
            completionCandidates = Names.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    Topic<?> topic = Topics.SETPOINTS;

    static final class Names implements ITypeConverter<Topic<?>>, Iterable<String> {
        private static final List<String> ALL =
                Topics.ALL.stream().map(Topic::name).toList();

        @Override
        public Topic<?> convert(String typed) {
            String name =
                    typed.startsWith(Topics.DEFAULT_PREFIX) ? typed.substring(Topics.DEFAULT_PREFIX.length()) : typed;
            return Topics.named(name)
                    .orElseThrow(() -> new TypeConversionException(
                            "there is no topic " + Words.quote(typed) + "; " + Words.suggestion(name, ALL)));
        }

        @Override
        public Iterator<String> iterator() {
            return ALL.iterator();
        }
    }
}
