package dev.highwater.connectors.openadr;

import dev.highwater.connectors.bridge.ForeignText;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Says why something in an event is not acted on: once, and not again at every poll for as long as it stays true. */
final class Notes {
    private static final int MAX_PER_EVENT = 20;

    private final Consumer<String> log;
    private Map<String, Set<String>> previous = Map.of();
    private Map<String, Set<String>> current = new HashMap<>();

    Notes(Consumer<String> log) {
        this.log = log;
    }

    void add(String eventId, String note) {
        Set<String> ofEvent = current.computeIfAbsent(eventId, id -> new HashSet<>());
        if (ofEvent.size() < MAX_PER_EVENT
                && ofEvent.add(note)
                && !previous.getOrDefault(eventId, Set.of()).contains(note)) {
            log.accept(ForeignText.line("OpenADR event %s: %s".formatted(eventId, note)));
        }
    }

    void startPoll() {
        previous = current;
        current = new HashMap<>();
    }
}
