package dev.highwater.connectors.openadr;

import static dev.highwater.connectors.openadr.Events.LIMIT;
import static dev.highwater.connectors.openadr.Events.at;
import static dev.highwater.connectors.openadr.Events.event;
import static dev.highwater.connectors.openadr.Events.with;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.avro.SiteConfig;
import dev.highwater.avro.TariffConfig;
import dev.highwater.connectors.bridge.ClientTls;
import dev.highwater.connectors.bridge.Sites;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AgendaTest {
    private static final List<SiteConfig> SITES = List.of(
            Sites.named("north")
                    .setOpenAdrTargets(List.of("feeder-1"))
                    .setTariff(TariffConfig.newBuilder().setCurrency("USD").build())
                    .build(),
            Sites.named("south").setOpenAdrTargets(List.of("GROUP:feeder-2")).build());

    private final List<String> logged = new ArrayList<>();
    private OpenAdrVersion version = OpenAdrVersion.V3_1;
    private Instant now = at("09:00");
    private Integer emergencyLevel;

    @Test
    void shouldStartEachIntervalWhereTheLastOneEnded() {
        assertThat(limits(event("e", LIMIT, "10:00", "PT30M", 50, 40, 60)))
                .containsExactly("10:00-10:30 50.0", "10:30-11:00 40.0", "11:00-11:30 60.0");
    }

    @Test
    void shouldLetAnIntervalOverrideTheEventsPeriodFieldByField() {
        ObjectNode event = event("e", LIMIT, "10:00", "PT1H", 50, 40, 30, 20);
        period(event, 1).put("duration", "PT15M");
        period(event, 2).put("start", at("14:00").toString());
        period(event, 3).put("start", "0001-01-01");
        assertThat(limits(event))
                .containsExactly("10:00-11:00 50.0", "11:00-11:15 40.0", "14:00-15:00 30.0", "15:00-16:00 20.0");
    }

    @Test
    void shouldJoinTheIntervalNowRunning() {
        now = at("10:45");
        assertThat(limits(event("e", LIMIT, "10:00", "PT30M", 50, 40))).containsExactly("10:30-11:00 40.0");
    }

    @Test
    void shouldStartADoItNowEventWhenItWasMadeAndNotAgainAtEveryPoll() {
        ObjectNode event = event("e", LIMIT, "0001-01-01", "PT2H", 50);
        assertThat(limits(event)).containsExactly("08:00-10:00 50.0");
        with(event, "createdDateTime: '14:13:26', modificationDateTime: null");
        assertThat(limits(event)).as("from when it was first seen").containsExactly("08:30-10:30 50.0");
    }

    @Test
    void shouldTakeNoLengthAsEndlessOnlyInVersion30() {
        ObjectNode event = event("e", LIMIT, "10:00", "PT0S", 50);
        assertThat(limits(event)).isEmpty();
        assertThat(logged).containsExactly("OpenADR event e: it has no interval of any length");
        version = OpenAdrVersion.V3_0;
        assertThat(agenda(event).limitsBySite().get("north").get(0).end()).isEqualTo(Times.FOREVER);
        assertThat(limits(event("e", LIMIT, "0001-01-01T00:00:00", "PT0S", 50)))
                .as("cancelled")
                .isEmpty();
    }

    @Test
    void shouldRepeatOrCutTheIntervalsToTheEventsDuration() {
        ObjectNode event = event("e", LIMIT, "10:00", "PT1H", 50, 40);
        assertThat(limits(event.put("duration", "PT2H30M")))
                .containsExactly("10:00-11:00 50.0", "11:00-12:00 40.0", "12:00-12:30 50.0");
        assertThat(limits(event.put("duration", "PT45M"))).containsExactly("10:00-10:45 50.0");
    }

    @Test
    void shouldBoundAnEventThatHasRepeatedForYearsToTheHorizon() {
        List<String> limits = limits(
                event("e", LIMIT, "2019-01-01T00:00:00Z", "PT12H", 50, 40).put("duration", "P9999Y"));
        assertThat(limits).hasSize(5).startsWith("00:00-12:00 50.0", "12:00-00:00 40.0");
    }

    @Test
    void shouldKeepOnlyTheSoonestOfVeryManyLimitsAndRefuseAFlood() {
        assertThat(limits(event("e", LIMIT, "09:00", "PT5M", 50, 40).put("duration", "P9999Y")))
                .hasSize(Agenda.MAX_SIGNALS_PER_SITE)
                .startsWith("09:00-09:05 50.0");
        assertThat(limits(event("e", LIMIT, "09:00", "PT0.001S", 50, 40).put("duration", "P9999Y")))
                .isEmpty();
        assertThat(logged).singleElement().asString().contains("over 20000 intervals");
    }

    @Test
    void shouldRandomiseTheStartBothWaysAndTheSameAtEveryPoll() {
        List<Long> shifts = IntStream.range(0, 40)
                .mapToObj(i -> {
                    ObjectNode event = event("e" + i, LIMIT, "10:00", "PT1H", 50, 40);
                    event.withObject("intervalPeriod").put("randomizeStart", "PT10M");
                    List<Claim> claims = agenda(event).limitsBySite().get("north");
                    assertThat(agenda(event).limitsBySite().get("north")).isEqualTo(claims);
                    assertThat(claims.get(1).end())
                            .isEqualTo(claims.get(0).start().plus(Duration.ofHours(2)));
                    return Duration.between(at("10:00"), claims.get(0).start()).toSeconds();
                })
                .toList();
        assertThat(shifts)
                .allMatch(shift -> Math.abs(shift) <= 600)
                .anyMatch(shift -> shift < -300)
                .anyMatch(shift -> shift > 300);
    }

    @Test
    void shouldLetALooserEventOfHigherPriorityWin() {
        assertThat(limits(
                        event("none", LIMIT, "09:00", "PT6H", 10),
                        event("low", LIMIT, "10:00", "PT4H", 20).put("priority", 5),
                        event("high", LIMIT, "11:00", "PT1H", 80).put("priority", 0)))
                .containsExactly(
                        "09:00-10:00 10.0",
                        "10:00-11:00 20.0",
                        "11:00-12:00 80.0",
                        "12:00-14:00 20.0",
                        "14:00-15:00 10.0");
    }

    @Test
    void shouldTakeTheTighterOnATie() {
        assertThat(limits(event("a", LIMIT, "10:00", "PT1H", 50), event("b", LIMIT, "10:00", "PT1H", 30)))
                .containsExactly("10:00-11:00 30.0");
        assertThat(limits(event("a", "SIMPLE", "10:00", "PT1H", 1), event("b", "SIMPLE", "10:00", "PT1H", 2)))
                .containsExactly("10:00-11:00 2.0");
    }

    @Test
    void shouldApplyALimitALevelAndAPriceTogether() {
        Agenda agenda = agenda(
                event("price", "PRICE", "10:00", "PT1H", -0.02).put("priority", 0),
                event("level", "SIMPLE", "10:00", "PT1H", 2).put("priority", 1),
                event("limit", LIMIT, "10:00", "PT1H", 50).put("priority", 2));
        assertThat(words(agenda.limitsBySite().get("north"))).containsExactly("10:00-11:00 50.0", "10:00-11:00 2.0");
        assertThat(words(agenda.prices("north"))).containsExactly("10:00-11:00 -0.02");
    }

    @Test
    void shouldFallBackToTheSubscriptionWhereLimitsRunOut() {
        assertThat(limits(
                        event("base", "IMPORT_CAPACITY_SUBSCRIPTION", "09:00", "PT4H", 30)
                                .put("priority", 0),
                        event("limit", LIMIT, "10:00", "PT1H", 70)))
                .containsExactly("09:00-10:00 30.0", "10:00-11:00 70.0", "11:00-13:00 30.0");
    }

    @Test
    void shouldDivideAnIntervalAmongItsValuesAndConvertUnits() {
        ObjectNode event = with(
                event("e", "PRICE", "10:00", "PT3H"),
                "payloadDescriptors: [{payloadType: 'PRICE', units: 'MWh'}, {payloadType: 'DISPATCH_SETPOINT', units: 'W'}],"
                        + "intervals: [{id: 0, payloads: [{type: 'PRICE', values: [100, '0', 250]}, {type: 'DISPATCH_SETPOINT', values: [8000]}]}]");
        assertThat(words(agenda(event).prices("north")))
                .containsExactly("10:00-11:00 0.1", "11:00-12:00 0.0", "12:00-13:00 0.25");
        assertThat(limits(event)).containsExactly("10:00-13:00 8.0");
    }

    @Test
    void shouldLeaveOutPricesInAnotherCurrency() {
        Agenda agenda = agenda(with(
                event("e", "PRICE", "10:00", "PT1H", 3),
                "payloadDescriptors: [{payloadType: 'PRICE', currency: 'SEK'}]"));
        assertThat(agenda.prices("north")).isEmpty();
        assertThat(agenda.prices("south")).hasSize(1);
        assertThat(logged).singleElement().asString().contains("SEK", "USD");
    }

    @Test
    void shouldMapTargetsOfBothVersionsToSites() {
        assertThat(sitesFor("null")).containsExactly("north", "south");
        assertThat(sitesFor("['feeder-1', 'other']")).containsExactly("north");
        assertThat(sitesFor("[{type: 'GROUP', values: ['feeder-2']}]")).containsExactly("south");
        assertThat(sitesFor("[{type: 'VEN_NAME', values: ['ven-1']}]")).containsExactly("north", "south");
        assertThat(sitesFor("[{type: 'RESOURCE_NAME', values: ['feeder-2']}]")).isEmpty();
        assertThat(logged).singleElement().asString().contains("none of the sites", "RESOURCE_NAME:feeder-2");
    }

    @Test
    void shouldSayOnceWhyAPayloadIsLeftOutAndUseTheRest() {
        Agenda agenda = agenda(
                with(
                        event("e", LIMIT, "10:00", "PT1H", 50, -1, -1),
                        "eventName: 'x', payloadDescriptors: [{payloadType: 'IMPORT_CAPACITY_LIMIT', units: 'KW'}]"),
                event("amps", "GHG", "10:00", "PT1H", 1, 2));
        assertThat(words(agenda.limitsBySite().get("north"))).containsExactly("10:00-11:00 50.0");
        assertThat(agenda.doubtfulEventIds()).containsExactly("e");
        assertThat(logged)
                .containsExactly(
                        "OpenADR event e: a payload is left out: IMPORT_CAPACITY_LIMIT cannot be -1.0",
                        "OpenADR event amps: Highwater does not act on GHG");
    }

    @Test
    void shouldCurtailOnAnEmergencyOnlyWhenToldTo() {
        ObjectNode alert = with(
                event("e", "", "10:00", "PT1H"),
                "intervals: [{id: 0, payloads: [{type: 'ALERT_GRID_EMERGENCY', values: ['Line down\\nERROR forged']}]}]");
        assertThat(limits(alert)).isEmpty();
        assertThat(logged)
                .containsExactly("OpenADR event e: ALERT_GRID_EMERGENCY sets no limit: Line down ERROR forged");
        emergencyLevel = 3;
        assertThat(limits(alert)).containsExactly("10:00-11:00 3.0");
    }

    private Set<String> sitesFor(String targets) {
        return agenda(with(event("e", LIMIT, "10:00", "PT1H", 50), "targets: " + targets))
                .limitsBySite()
                .keySet();
    }

    private static ObjectNode period(ObjectNode event, int interval) {
        return ((ObjectNode) event.get("intervals").get(interval)).putObject("intervalPeriod");
    }

    private List<String> limits(ObjectNode... events) {
        return words(agenda(events).limitsBySite().getOrDefault("north", List.of()));
    }

    private static List<String> words(List<Claim> claims) {
        return claims.stream()
                .map(claim -> Events.span(claim.start(), claim.end()) + " " + claim.value())
                .toList();
    }

    private Agenda agenda(ObjectNode... events) {
        VenSettings settings = new VenSettings(
                URI.create("http://127.0.0.1"),
                version,
                null,
                ClientTls.DEFAULT,
                "ven-1",
                "vtn",
                List.of(),
                Set.of(),
                emergencyLevel,
                Duration.ofSeconds(1));
        Agenda agenda = new Agenda(settings, SITES, Horizon.at(now), new Notes(logged::add));
        for (ObjectNode event : events) {
            agenda.add(EventParser.parse(event, Map.of()), version, unused -> at("08:30"));
        }
        return agenda;
    }
}
