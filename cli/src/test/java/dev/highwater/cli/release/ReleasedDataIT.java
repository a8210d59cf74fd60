package dev.highwater.cli.release;

import static dev.highwater.cli.release.Morning.SITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.cli.HighwaterProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** An upgrade: today's {@code run} on the data directory of a release that stopped minutes ago, with no site file. */
@ParameterizedClass
@MethodSource("dev.highwater.cli.release.Release#all")
record ReleasedDataIT(Release release) {
    private static final double CHARGER_KW = 11.04;

    private static Installation upgraded;
    private static JsonNode shown;
    private static JsonNode snapshot;

    @BeforeParameterizedClassInvocation
    static void upgrade(Release release, @TempDir Path directory) throws Exception {
        shown = Json.read(release.shown());
        Tarball.unpack(release.data(), directory.resolve(Installation.DATA));
        upgraded = Installation.start(directory, Morning.REOPENED);
        // The release's own last snapshot is still on the topic, and proves nothing.
        snapshot = upgraded.awaitAnswer(SITE + "/snapshot", each -> isNew(each.path("time")));
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        if (upgraded != null) {
            upgraded.close();
        }
    }

    @Test
    void shouldAnswerOnEveryRoute() throws Exception {
        List<String> released = Files.readAllLines(release.answers());
        List<String> today = Requests.of(release).answersOf(upgraded);

        assertThat(today.stream().filter(line -> line.contains(" fails: "))).isEmpty();
        assertThat(released).isNotEmpty();
        assertThat(released.stream().filter(line -> !today.contains(line)))
                .as("answers of %s that are gone", release)
                .isEmpty();
    }

    @Test
    void shouldKeepTheSite() throws Exception {
        assertKept("config", shown.get("config"), upgraded.call("GET", SITE + "/config", ""));
        assertThat(upgraded.tail("dead-letters")).isEmpty();
    }

    @Test
    void shouldKeepOpenSessionsAndTheirEnergy() {
        double hours =
                Duration.between(Morning.LATER, time(snapshot.get("time"))).toSeconds() / 3600.0;

        assertThat(shown.get("sessions")).isNotEmpty();
        for (JsonNode session : shown.get("sessions")) {
            JsonNode today = find(
                    snapshot.get("connectors").valueStream(),
                    "chargerId",
                    session.get("chargerId").asText());
            assertKept("session", only(session, "connectorId", "sessionId", "arrival", "boosted"), today);
            double kwh = session.get("energyKwh").asDouble();
            assertThat(today.get("energyKwh").asDouble())
                    .as("the energy of %s", today)
                    .isBetween(kwh - 0.1, kwh + CHARGER_KW * hours);
        }
    }

    @Test
    void shouldKeepFinishedSessionsAndRepeatNone() {
        List<JsonNode> before = upgraded.tail("charging-sessions").stream()
                .filter(session -> !isNew(session.get("departure")))
                .toList();

        assertKept("finishedSessions", shown.get("finishedSessions"), Json.MAPPER.valueToTree(before));
    }

    @Test
    void shouldKeepPeaksAndTheDaysLoad() {
        assertKept("peaks", shown.get("peaks"), snapshot.get("peaks"));
        assertKept("today[0]", shown.get("today").get(0), snapshot.get("today").path(0));
    }

    @Test
    void shouldKeepDrSignalsInForceAndAhead() {
        assertKept("drSignals", shown.get("drSignals"), snapshot.get("drSignals"));
        assertThat(snapshot.get("drChargingCapKw").asDouble())
                .isEqualTo(shown.at("/drSignals/0/value").asDouble());
    }

    @Test
    void shouldTellASiteThatJoinsAGroupOfItsSignal() throws Exception {
        upgraded.call("PUT", "/api/v1/sites/annex/config", """
                {id: annex, timezone: UTC, limitKw: 30, groups: [campus], chargerDefaults: {volts: 230, maxAmps: 16}}""");

        upgraded.awaitAnswer(
                "/api/v1/sites/annex/dr-signals",
                answer -> answer.findValuesAsText("signalId").contains("ahead"));
    }

    @Test
    void shouldPlanWithItsHistoryAndPrices() throws Exception {
        upgraded.call("POST", SITE + "/meter-readings", "{\"powerKw\": 40}");
        Morning.report(upgraded, "post-1", "CHARGING", "stays", 2.3);
        JsonNode steps = upgraded.awaitAnswer(
                        SITE + "/plan",
                        answer -> isNew(answer.at("/plan/madeAt"))
                                && stepAt(answer.at("/plan/steps"), Morning.AFTERNOON)
                                        .isObject())
                .at("/plan/steps");

        assertThat(stepAt(steps, Morning.AFTERNOON).path("buildingKw").asDouble())
                .as("the building's usual load in the afternoon")
                .isCloseTo(Morning.AFTERNOON_KW, withinPercentage(20));
        assertThat(stepAt(steps, Morning.AFTERNOON).path("chargingKw").asDouble())
                .as("the cars that usually come in the afternoon")
                .isGreaterThan(CHARGER_KW);
        assertThat(stepAt(steps, Morning.DEAR_HOUR).path("pricePerKwh").asDouble())
                .as("the published price")
                .isCloseTo(Morning.DEAR_PRICE, within(1e-9));
    }

    @Test
    void shouldEndTheGatewaysTransactionsWithAllTheirEnergy() {
        try (Transactions cars = new Transactions(upgraded)) {
            cars.stop(shown.get("transactionId").asInt(), 3100);
        }

        for (String chargerId : List.of(Transactions.CHARGER_16, Transactions.CHARGER_201)) {
            JsonNode finished = await("the end of the session on " + chargerId)
                    .atMost(HighwaterProcess.PATIENCE)
                    .until(
                            () -> find(upgraded.tail("charging-sessions").stream(), "chargerId", chargerId),
                            JsonNode::isObject);
            JsonNode session = find(shown.get("sessions").valueStream(), "chargerId", chargerId);
            assertKept(chargerId, only(session, "sessionId", "arrival"), finished);
            assertThat(finished.get("energyKwh").asDouble())
                    .as("the energy of %s", finished)
                    .isCloseTo(3.1, within(0.01));
        }
    }

    @Test
    void shouldKnowADriverByTheSamePseudonym() throws Exception {
        Morning.report(upgraded, "post-2", "PLUGGED_IN", "returns", 0);

        JsonNode reading = find(upgraded.tail("charger-telemetry").stream(), "sessionId", "returns");
        assertKept("driverId", shown.at("/finishedSessions/0/driverId"), reading.path("driverId"));
    }

    private void assertKept(String name, JsonNode released, JsonNode today) {
        assertThat(Json.losses(name, released, today))
                .as("what %s stored", release)
                .isEmpty();
    }

    private static JsonNode only(JsonNode record, String... fields) {
        return record.<ObjectNode>deepCopy().retain(fields);
    }

    private static JsonNode find(Stream<JsonNode> records, String field, String value) {
        return records.filter(each -> each.path(field).asText().equals(value))
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    private static JsonNode stepAt(JsonNode steps, Instant moment) {
        return steps.valueStream()
                .filter(step -> time(step.get("end")).isAfter(moment))
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    private static boolean isNew(JsonNode time) {
        return time.isTextual() && time(time).isAfter(Morning.REOPENED);
    }

    private static Instant time(JsonNode text) {
        return Instant.parse(text.asText());
    }
}
