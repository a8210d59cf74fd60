package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Map;
import java.util.Set;

/**
 * A Jazzer target. The input is {@code start|duration|randomizeStart|event's duration|second interval's start}; it must
 * give a sound timeline or be refused with a reason.
 */
public final class TimesFuzzer {
    private static final Instant NOW = Instant.parse("2026-07-01T12:00:00Z");
    private static final ReportRequest EVERY_OTHER =
            new ReportRequest("USAGE", "", "", Set.of(), false, true, 1, 2, 2, -1);

    private TimesFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String[] parts = (new String(input, StandardCharsets.UTF_8) + "||||").split("\\|", -1);
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("id", "e").put("duration", parts[3]);
        json.putObject("intervalPeriod")
                .put("start", parts[0])
                .put("duration", parts[1])
                .put("randomizeStart", parts[2]);
        json.putArray("intervals").addObject();
        json.withArray("intervals").addObject().putObject("intervalPeriod").put("start", parts[4]);
        for (OpenAdrVersion version : OpenAdrVersion.values()) {
            try {
                check(Timeline.of(EventParser.parse(json, Map.of()), version, NOW, "fuzz"));
            } catch (IllegalArgumentException refusal) {
                require(refusal.getClass() == IllegalArgumentException.class, "refused by accident: " + refusal);
            }
        }
    }

    private static void check(Timeline timeline) {
        Instant later = NOW.plusSeconds(5);
        for (Timeline.Slot slot : timeline.between(NOW, later)) {
            require(slot.start().isBefore(slot.end()), "an interval runs backwards: " + slot);
            require(slot.end().isAfter(NOW) && slot.start().isBefore(later), "outside the span asked for: " + slot);
        }
        if (timeline.size() > 0) {
            Timeline.Slot last = timeline.get(timeline.size() - 1);
            require(last.start().isBefore(last.end()), "the last interval is empty: " + last);
            require(last.end().isBefore(Times.FOREVER.plusSeconds(86_401)), "past the end of time: " + last);
        }
        for (ReportSchedule.Due due : ReportSchedule.between(EVERY_OTHER, timeline, NOW, later)) {
            require(due.time().isAfter(NOW) && !due.time().isAfter(later), "a report is due outside the span: " + due);
        }
    }

    private static void require(boolean condition, String fault) {
        if (!condition) {
            throw new AssertionError(fault);
        }
    }
}
