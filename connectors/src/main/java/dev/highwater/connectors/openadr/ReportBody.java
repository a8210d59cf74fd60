package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;

/** Writes the reports for one request: USAGE as energy, DEMAND as mean or peak power. */
final class ReportBody {
    private static final Set<String> READING_TYPES =
            Set.of("", "DIRECT_READ", "ESTIMATED", "SUMMED", "MEAN", "AVERAGE", "PEAK");
    private static final int MAX_NAME_LENGTH = 128;

    private final ReportRequest request;
    private final boolean energy;
    private final String unit;
    private final double kiloPerUnit;

    /** Throws an {@link IllegalArgumentException} that says why, for a report that Highwater cannot make. */
    ReportBody(ReportRequest request) {
        this.request = request;
        energy = request.payloadType().equals("USAGE");
        if (!energy && !request.payloadType().equals("DEMAND")) {
            throw new IllegalArgumentException("only USAGE and DEMAND are reported");
        }
        if (!request.historical() || !READING_TYPES.contains(request.readingType())) {
            throw new IllegalArgumentException("only measured history is reported");
        }
        unit = request.unit().isEmpty() ? energy ? "KWH" : "KW" : request.unit();
        Double factor = (energy ? Claims.KWH_PER_UNIT : Claims.KW_PER_UNIT).get(unit);
        if (factor == null) {
            throw new IllegalArgumentException("it cannot be given in " + unit);
        }
        kiloPerUnit = factor;
    }

    /** The fields that both versions share. */
    ObjectNode write(List<Timeline.Slot> slots, SortedMap<String, LoadHistory> loadBySite) {
        ObjectNode report = JsonNodeFactory.instance.objectNode();
        ObjectNode descriptor = report.putArray("payloadDescriptors")
                .addObject()
                .put("objectType", "REPORT_PAYLOAD_DESCRIPTOR")
                .put("payloadType", request.payloadType())
                .put("units", unit);
        if (!request.readingType().isEmpty()) {
            descriptor.put("readingType", request.readingType());
        }
        ArrayNode resources = report.putArray("resources");
        if (request.aggregate()) {
            resource(resources.addObject(), "AGGREGATED_REPORT", slots, List.copyOf(loadBySite.values()));
        } else {
            for (Map.Entry<String, LoadHistory> site : loadBySite.entrySet()) {
                resource(resources.addObject(), site.getKey(), slots, List.of(site.getValue()));
            }
        }
        return report;
    }

    private void resource(ObjectNode resource, String name, List<Timeline.Slot> slots, List<LoadHistory> loads) {
        resource.put("resourceName", name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH)));
        ArrayNode intervals = resource.putArray("intervals");
        for (Timeline.Slot slot : slots) {
            Duration length = Duration.between(slot.start(), slot.end());
            ObjectNode interval = intervals.addObject().put("id", slot.intervalId());
            interval.putObject("intervalPeriod")
                    .put("start", slot.start().toString())
                    .put("duration", length.toString());
            payloads(
                    interval.putArray("payloads"),
                    loads.stream()
                            .map(load -> load.measure(slot.start(), slot.end()))
                            .toList(),
                    length);
        }
    }

    /** Where nothing was measured there is no value, only the word MISSING: a zero would be a claim. */
    private void payloads(ArrayNode payloads, List<LoadHistory.Measure> measures, Duration length) {
        List<LoadHistory.Measure> known =
                measures.stream().filter(measure -> !measure.covered().isZero()).toList();
        if (!known.isEmpty()) {
            double value = known.stream().mapToDouble(this::kilo).sum() / kiloPerUnit;
            payloads.addObject()
                    .put("type", request.payloadType())
                    .putArray("values")
                    .add(Math.round(value * 1e6) / 1e6);
        }
        boolean missing =
                measures.stream().anyMatch(measure -> measure.covered().compareTo(length) < 0);
        if (missing || measures.stream().anyMatch(LoadHistory.Measure::estimated)) {
            payloads.addObject().put("type", "DATA_QUALITY").putArray("values").add(missing ? "MISSING" : "ESTIMATED");
        }
    }

    private double kilo(LoadHistory.Measure measure) {
        if (energy) {
            return measure.kwh();
        }
        return request.readingType().equals("PEAK")
                ? measure.peakKw()
                : measure.kwh() / LoadHistory.hours(measure.covered());
    }
}
