package dev.highwater.connectors.openadr;

import static dev.highwater.connectors.openadr.Events.at;
import static dev.highwater.connectors.openadr.Events.event;
import static dev.highwater.connectors.openadr.Events.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.avro.LotSnapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportsTest {
    private static final Instant MIDNIGHT = at("00:00").plus(Duration.ofDays(1));

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "repeat: 1 | 0-5",
                "numIntervals: 2 | 4-5",
                "startInterval: 2 | 0-2",
                "startInterval: 1, numIntervals: 3 | 1-3",
                "startInterval: 1, numIntervals: 2, frequency: 2, repeat: 3 | 0-1 2-3 4-5",
                "startInterval: 2, numIntervals: 3, frequency: 1, repeat: 3 | 0-2 1-3 2-4",
                "frequency: 4, repeat: -1 | 0-3 4-5",
                "startInterval: 2147483647, numIntervals: 2, repeat: -1 | \"\"",
                "repeat: 0 | \"\""
            })
    void shouldCoverTheIntervalsThatTheRequestNames(String fields, String expected) {
        Event event = request(event("e", "PRICE", "10:00", "PT1H", 1, 2, 3, 4, 5, 6), fields);
        assertThat(String.join(" ", due(event, at("00:00"), at("23:00")))).isEqualTo(expected);
    }

    @Test
    void shouldReportEachRoundOfAnEndlessEventWithoutWalkingItsPast() {
        Event event = request(
                event("e", "PRICE", "2020-01-01T00:00:00Z", "PT1S", 1, 2).put("duration", "P9999Y"), "repeat: -1");
        long first = Duration.between(Instant.parse("2020-01-01T00:00:00Z"), at("10:00"))
                .toSeconds();
        assertThat(due(event, at("10:00"), at("10:00").plusSeconds(5)))
                .containsExactly(first + "-" + (first + 1), (first + 2) + "-" + (first + 3));
    }

    @Test
    void shouldImplyTheIntervalsOfAnEventThatOnlyAsksForReports() {
        Event event = request(event("e", "", "10:00", "PT15M"), "numIntervals: 4, repeat: -1");
        assertThat(due(event, at("00:00"), at("12:10"))).containsExactly("0-3", "4-7");
    }

    @Test
    void shouldReportEnergyMeanAndPeakInTheUnitAsked() {
        LoadHistory load = history(Snapshots.of("a", at("11:00"), at("10:00"), 10, 20, 30, 60));
        assertThat(payloads("10:00", "PT1H", "units: 'KWH'", load)).isEqualTo("USAGE=30.0");
        assertThat(payloads("10:00", "PT30M", "units: 'WH'", load)).isEqualTo("USAGE=7500.0");
        assertThat(payloads("10:00", "PT30M", "payloadType: 'DEMAND'", load)).isEqualTo("DEMAND=15.0");
        assertThat(payloads("10:00", "PT1H", "payloadType: 'DEMAND', readingType: 'PEAK'", load))
                .isEqualTo("DEMAND=60.0");
        assertThat(payloads("10:00", "PT1H", "aggregate: true", load, load)).isEqualTo("USAGE=60.0");
    }

    @Test
    void shouldSayWhereAFigureIsEstimatedOrMissingAndCountNoExports() {
        LoadHistory load = history(Snapshots.of("a", at("10:30"), at("10:00"), 12, -40));
        assertThat(payloads("10:00", "PT30M", "units: 'KWH'", load)).isEqualTo("USAGE=3.0");
        assertThat(payloads("10:00", "PT5M", "units: 'KWH'", load)).isEqualTo("USAGE=1.0 DATA_QUALITY=ESTIMATED");
        assertThat(payloads("09:45", "PT30M", "units: 'KWH'", load)).isEqualTo("USAGE=3.0 DATA_QUALITY=MISSING");
        assertThat(payloads("09:00", "PT30M", "units: 'KWH'", load)).isEqualTo("DATA_QUALITY=MISSING");
    }

    @Test
    void shouldCallAWindowEstimatedIfTheMeterWasStaleInIt() {
        LotSnapshot stale = Snapshots.of("a", at("10:20"), at("10:00"), 12);
        stale.setMeterStale(true);
        LoadHistory load = history(
                stale,
                Snapshots.of("a", at("10:21"), at("10:00"), 12),
                Snapshots.of("a", at("10:30"), at("10:00"), 12, 12));
        assertThat(payloads("10:00", "PT15M", "units: 'KWH'", load)).isEqualTo("USAGE=3.0");
        assertThat(payloads("10:15", "PT15M", "units: 'KWH'", load)).isEqualTo("USAGE=3.0 DATA_QUALITY=ESTIMATED");
    }

    @Test
    void shouldFillTheDaysLastWindowWhichNoSnapshotListsFromTheirMomentaryLoad() {
        LoadHistory load = history(
                Snapshots.of("a", at("23:45"), at("23:30"), 40),
                Snapshots.of("a", at("23:50"), at("23:30"), 40),
                Snapshots.of("a", at("23:55"), at("23:30"), 40),
                Snapshots.of("a", MIDNIGHT, MIDNIGHT),
                Snapshots.of("a", MIDNIGHT.plusSeconds(900), MIDNIGHT, 8));
        assertThat(payloads("23:30", "PT45M", "units: 'KWH'", load)).isEqualTo("USAGE=22.0 DATA_QUALITY=ESTIMATED");
        assertThat(load.earlierDays()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {"payloadType: 'READING' | only USAGE", "historical: false | history", "units: 'THERMS' | THERMS"})
    void shouldSayWhyItCannotMakeAReport(String fields, String why) {
        ReportRequest request = request(event("e", "PRICE", "10:00", "PT1H", 1), fields)
                .reportRequests()
                .get(0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new ReportBody(request))
                .withMessageContaining(why);
    }

    private static LoadHistory history(LotSnapshot... snapshots) {
        LoadHistory history = new LoadHistory();
        List.of(snapshots).forEach(history::add);
        return history;
    }

    private static String payloads(String start, String duration, String fields, LoadHistory... loads) {
        Event event = request(event("e", "PRICE", start, duration, 1), fields);
        TreeMap<String, LoadHistory> bySite = new TreeMap<>();
        List.of(loads).forEach(load -> bySite.put("site-" + bySite.size(), load));
        JsonNode report = new ReportBody(event.reportRequests().get(0))
                .write(List.of(timeline(event).get(0)), bySite);
        assertThat(report.at("/resources/0/resourceName").asText())
                .isEqualTo(loads.length == 1 ? "site-0" : "AGGREGATED_REPORT");
        return Snapshots.words(report.at("/resources/0/intervals/0"));
    }

    private static Event request(ObjectNode event, String fields) {
        return EventParser.parse(with(event, "reportDescriptors: [{payloadType: 'USAGE', " + fields + "}]"), Map.of());
    }

    private static List<String> due(Event event, Instant after, Instant until) {
        return ReportSchedule.between(event.reportRequests().get(0), timeline(event), after, until).stream()
                .map(due -> due.first() + "-" + due.last())
                .toList();
    }

    private static Timeline timeline(Event event) {
        return Timeline.of(event, OpenAdrVersion.V3_1, at("08:00"), "ven-1");
    }
}
