package dev.highwater.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/**
 * Twenty minutes of one site, which every release lives through to fill a data directory. It runs twice, either side
 * of the end of a demand window, so that a peak is measured without a wait.
 */
final class Morning {
    static final String SITE = "/api/v1/sites/office";
    static final Instant START = Instant.parse("2026-03-10T09:00:00Z");
    static final Instant LATER = START.plus(Duration.ofMinutes(16));
    static final Instant REOPENED = START.plus(Duration.ofMinutes(20));

    /** On past days the building drew {@link #AFTERNOON_KW} at this time, and cars charged. Today nothing hints at it. */
    static final Instant AFTERNOON = Instant.parse("2026-03-10T14:30:00Z");

    static final double AFTERNOON_KW = 130;

    /** When a group's published price holds. */
    static final Instant DEAR_HOUR = Instant.parse("2026-03-10T11:00:00Z");

    static final double DEAR_PRICE = 0.47;

    private Morning() {}

    /** Returns what the release showed at the end. */
    static JsonNode liveThrough(Path directory) throws Exception {
        writeInputs(directory);
        ObjectNode shown = Json.MAPPER.createObjectNode();
        int transactionId;
        String[] options = {"--sites", "sites", "--history-sessions", "sessions.csv", "--history-meter", "meter.csv"};
        try (Installation first = Installation.start(directory, START, options);
                Transactions cars = new Transactions(first)) {
            first.call("POST", SITE + "/meter-readings", "{\"powerKw\": 110}");
            transactionId = cars.start();
            report(first, "post-1", "CHARGING", "stays", 0);
            report(first, "post-2", "CHARGING", "leaves", 0);
            first.awaitAnswer(
                    SITE + "/snapshot", snapshot -> sessionsIn(snapshot).size() == 4);
            first.stop();
        }
        try (Installation second = Installation.start(directory, LATER);
                Transactions cars = new Transactions(second)) {
            second.call("POST", SITE + "/meter-readings", "{\"powerKw\": 40}");
            cars.report(transactionId, 2500);
            report(second, "post-1", "CHARGING", "stays", 1.9);
            report(second, "post-2", "AVAILABLE", "leaves", 1.7);
            sendRequestAndSignals(second);
            JsonNode snapshot = second.awaitAnswer(
                    SITE + "/snapshot",
                    each -> each.get("drSignals").size() == 2
                            && sessionsIn(each).size() == 3
                            && sessionsIn(each).stream()
                                    .allMatch(car -> car.get("energyKwh").asDouble() > 1.8));
            assertThat(snapshot.at("/peaks/0/peakKw").asDouble()).isGreaterThan(80);
            shown.put("transactionId", transactionId);
            shown.putArray("sessions").addAll(sessionsIn(snapshot));
            shown.putArray("finishedSessions").addAll(second.tail("charging-sessions"));
            List.of("peaks", "drSignals", "today").forEach(part -> shown.set(part, snapshot.get(part)));
            shown.set("config", second.call("GET", SITE + "/config", ""));
            second.stop();
            assertThat(second.now()).isBefore(REOPENED);
        }
        return shown;
    }

    static List<JsonNode> sessionsIn(JsonNode snapshot) {
        return snapshot.get("connectors")
                .valueStream()
                .filter(connector -> connector.hasNonNull("sessionId"))
                .toList();
    }

    static void report(Installation to, String chargerId, String status, String sessionId, double kwh)
            throws IOException, InterruptedException {
        to.call("POST", SITE + "/telemetry", """
                {"chargerId": "%s", "status": "%s", "sessionId": "%s", "driverId": "%s", "powerKw": %d,
                 "sessionEnergyKwh": %s}""".formatted(
                        chargerId, status, sessionId, Transactions.TAG, status.equals("CHARGING") ? 7 : 0, kwh));
    }

    private static void sendRequestAndSignals(Installation to) throws IOException, InterruptedException {
        to.call("POST", SITE + "/driver-requests", """
                {"chargerId": "post-1", "departure": "2026-03-10T18:00:00Z", "energyKwh": 5, "trusted": true,
                 "boost": true}""");
        to.call("POST", "/api/v1/groups/campus/prices", """
                {"start": "%s", "end": "%s", "pricePerKwh": %s}""".formatted(
                        DEAR_HOUR, DEAR_HOUR.plus(Duration.ofHours(1)), DEAR_PRICE));
        to.call("POST", SITE + "/dr-signals", """
                {"signalId": "in-force", "kind": "CHARGING_CAP", "value": 60, "durationMinutes": 90}""");
        to.call("POST", "/api/v1/groups/campus/dr-signals", """
                {"signalId": "ahead", "kind": "LEVEL", "value": 1, "start": "2026-03-10T19:00:00Z",
                 "durationMinutes": 60, "reason": "Cold snap"}""");
    }

    private static void writeInputs(Path directory) throws IOException {
        Files.writeString(Files.createDirectories(directory.resolve("sites")).resolve("office.yaml"), """
                id: office
                timezone: UTC
                limitKw: 250
                groups: [campus]
                tariff: {energy: 0.2, demand: 15}
                meter: {includesChargers: false}
                chargerDefaults: {volts: 230, phases: 3, maxAmps: 16}
                chargers: [wall-16, wall-201, post-1, post-2, spare-1, spare-2, spare-3, spare-4]
                """);
        List<String> sessions = new ArrayList<>(List.of("station_id,arrival,departure,energy_kwh"));
        List<String> meter = new ArrayList<>(List.of("time,kw"));
        for (int daysAgo = 14; daysAgo > 0; daysAgo--) {
            Instant midnight = START.truncatedTo(ChronoUnit.DAYS).minus(Duration.ofDays(daysAgo));
            for (int spare = 1; spare <= 4; spare++) {
                Instant arrival = midnight.plus(Duration.ofHours(14).plusMinutes(5L * spare));
                sessions.add("spare-%d,%s,%s,20".formatted(spare, arrival, arrival.plus(Duration.ofHours(2))));
            }
            for (int hour = 0; hour < 24; hour++) {
                meter.add(midnight.plus(Duration.ofHours(hour)) + "," + (hour >= 13 && hour < 17 ? AFTERNOON_KW : 40));
            }
        }
        Files.write(directory.resolve("sessions.csv"), sessions);
        Files.write(directory.resolve("meter.csv"), meter);
    }
}
