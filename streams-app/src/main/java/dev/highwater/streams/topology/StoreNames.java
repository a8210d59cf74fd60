package dev.highwater.streams.topology;

import dev.highwater.optimizer.state.StatePart;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** The state stores. Their names and keys are part of the stored format. */
public final class StoreNames {
    public static final String UNREAD_INPUTS = "unread-inputs";
    static final String PROFILES = "site-profiles";
    static final String READINGS = "site-readings";
    static final String CONTROL = "site-control";
    static final String HISTORY = "site-history";
    static final String BULLETINS = "bulletins";
    static final String EARLY_INPUTS = "early-inputs";

    /** Those of the task that hosts sites. */
    static final List<String> OF_SITES = List.of(PROFILES, READINGS, CONTROL, HISTORY, BULLETINS, EARLY_INPUTS);

    private StoreNames() {}

    static String of(StatePart.Pace pace) {
        return switch (pace) {
            case READINGS -> READINGS;
            case CONTROL -> CONTROL;
            case HISTORY -> HISTORY;
        };
    }

    /** An id may hold any character, so its length keeps one id's keys from being a prefix of another's. */
    static String keyPrefix(String id) {
        return id.length() + ":" + id + "/";
    }

    /** Sorts as the number does. */
    static String sequenceKey(long sequence) {
        return HexFormat.of().toHexDigits(sequence);
    }

    static void scan(KeyValueStore<String, byte[]> store, String prefix, BiConsumer<String, byte[]> visitor) {
        try (KeyValueIterator<String, byte[]> entries =
                prefix.isEmpty() ? store.all() : store.prefixScan(prefix, new StringSerializer())) {
            entries.forEachRemaining(entry -> visitor.accept(entry.key, entry.value));
        }
    }
}
