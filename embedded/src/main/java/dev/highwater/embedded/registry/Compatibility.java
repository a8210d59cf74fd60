package dev.highwater.embedded.registry;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** The rule that a subject's next version must meet. */
public enum Compatibility {
    NONE(false, false, false),
    BACKWARD(true, false, false),
    BACKWARD_TRANSITIVE(true, false, true),
    FORWARD(false, true, false),
    FORWARD_TRANSITIVE(false, true, true),
    FULL(true, true, false),
    FULL_TRANSITIVE(true, true, true);

    private final boolean readsEarlier;
    private final boolean readByEarlier;
    private final boolean transitive;

    Compatibility(boolean readsEarlier, boolean readByEarlier, boolean transitive) {
        this.readsEarlier = readsEarlier;
        this.readByEarlier = readByEarlier;
        this.transitive = transitive;
    }

    /** Why {@code next} may not follow {@code earlier}, which is oldest first; empty when it may. */
    public List<String> objections(Schema next, List<Schema> earlier) {
        List<String> objections = new ArrayList<>();
        for (Schema old : earlier.subList(transitive ? 0 : Math.max(0, earlier.size() - 1), earlier.size())) {
            if (readsEarlier) {
                objections.addAll(problems("the new schema cannot read old records", next, old));
            }
            if (readByEarlier) {
                objections.addAll(problems("an old schema cannot read new records", old, next));
            }
        }
        return objections;
    }

    private static List<String> problems(String lead, Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities()
                .stream()
                .map(found -> lead + ": " + found.getType() + " (" + found.getMessage() + ") at " + found.getLocation())
                .toList();
    }
}
