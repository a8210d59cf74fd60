package dev.highwater.simulator.replay;

import static dev.highwater.simulator.backtest.Cases.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.event.Ack;
import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Reason;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.simulator.backtest.Cases;
import dev.highwater.simulator.field.CarFlaws;
import dev.highwater.simulator.field.ChargerFlaws;
import dev.highwater.simulator.field.Flaws;
import dev.highwater.simulator.field.Mains;
import dev.highwater.simulator.field.MeterFlaws;
import dev.highwater.simulator.field.Spell;
import dev.highwater.simulator.field.Spells;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.assertj.core.groups.Tuple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One car for an hour on three phases of 250 V, one flaw at a time, under setpoints from a script. */
class FieldReplayTest {
    private static final ConnectorId PORT = new ConnectorId("A", 1);

    private final NavigableMap<Instant, Setpoint> script = new TreeMap<>();
    private final List<Scenario.News> heard = new ArrayList<>();
    private String siteKeys = "chargers: [{id: A, phases: 3}]";
    private List<Visit> visits = List.of(visit("car", 0, 3600, 100));
    private CarFlaws car = CarFlaws.NONE;
    private ChargerFlaws charger = charger(0, false, Spells.NEVER);
    private Mains mains = Mains.NOMINAL;

    private static Instant second(long second) {
        return at(0).plusSeconds(second);
    }

    private static long secondOf(Instant time) {
        return Duration.between(at(0), time).toSeconds();
    }

    private static Visit visit(String id, int from, int to, double kwh) {
        return new Visit(id, PORT, second(from), second(to), kwh, null, null);
    }

    private static Spells spell(int from, int to) {
        return Spells.of(new Spell(second(from), second(to)));
    }

    private static ChargerFlaws charger(int answerSeconds, boolean onlyPower, Spells drops) {
        return new ChargerFlaws(command -> Duration.ofSeconds(answerSeconds), Duration.ofSeconds(45), onlyPower, drops);
    }

    /** With a lease until second 1200, and a fallback of 8 A. Its sequence is its second. */
    private void order(int at, double amps) {
        script.put(
                second(at),
                new Setpoint(PORT, at, "car", amps, 0, second(at), second(1200), 8, Reason.DEMAND_MARK, null, null));
    }

    private List<PowerRow> play() {
        Flaws flaws = new Flaws() {
            @Override
            public CarFlaws car(String sessionId, Charger hardware, Instant arrival, Instant departure) {
                return car;
            }

            @Override
            public ChargerFlaws charger(String chargerId) {
                return charger;
            }

            @Override
            public Optional<MeterFlaws.Sent> meter(MeterReading truth) {
                return Optional.of(new MeterFlaws.Sent(truth.deviceTime().plusSeconds(25), truth));
            }

            @Override
            public Mains mains() {
                return mains;
            }
        };
        ControlLink link = new ControlLink() {
            @Override
            public void tell(Instant at, SiteEvent event) {
                heard.add(new Scenario.News(at, event));
            }

            @Override
            public Reply step(Instant now) {
                Map<Instant, Setpoint> due = script.headMap(now, true);
                List<Setpoint> setpoints = List.copyOf(due.values());
                due.clear();
                return new Reply(setpoints, script.isEmpty() ? Instant.MAX : script.firstKey(), null);
            }
        };
        List<BuildingSpan> building = List.of(new BuildingSpan(at(0), at(1), 20, null, null));
        Scenario scenario = new Scenario(Cases.site(100, siteKeys).site(), at(0), at(1), visits, building, List.of());
        return FieldReplay.run(scenario, flaws, link, now -> {}).rows();
    }

    /** From, to and kW. */
    private List<Tuple> draws() {
        return play().stream()
                .map(row -> tuple((int) secondOf(row.start()), (int) secondOf(row.end()), row.kw()))
                .toList();
    }

    private <T> List<Tuple> heard(Class<T> kind, Function<T, Object> what) {
        return heard.stream()
                .filter(news -> kind.isInstance(news.event()))
                .map(news -> tuple((int) secondOf(news.at()), what.apply(kind.cast(news.event()))))
                .toList();
    }

    @Test
    void shouldStartLatePauseAndTakeAMomentToWake() {
        car = new CarFlaws(second(660), spell(800, 860), Duration.ofSeconds(7), 1, 0, 40, 3);
        order(0, 16);
        order(900, 0);
        order(1000, 16);

        assertThat(draws())
                .containsExactly(
                        tuple(660, 800, 12.0), tuple(860, 900, 12.0), tuple(1007, 1200, 12.0), tuple(1200, 3600, 6.0));
        assertThat(heard(Telemetry.class, Telemetry::status))
                .contains(
                        tuple(0, Telemetry.Status.SUSPENDED_BY_CAR),
                        tuple(660, Telemetry.Status.CHARGING),
                        tuple(800, Telemetry.Status.SUSPENDED_BY_CAR),
                        tuple(900, Telemetry.Status.SUSPENDED_BY_CHARGER));
    }

    @ParameterizedTest
    @CsvSource({
        "0.9, 0, 40, 3, 1,    13.5,  18, 18, 18",
        "1,   2, 40, 3, 1,    13.5,  18, 18, 18",
        "1,   0, 12, 3, 1,    9,     12, 12, 12",
        "1,   0, 40, 1, 1,    5,     20, 0,  0",
        "1,   0, 40, 2, 1,    10,    20, 20, 0",
        "1,   0, 40, 3, 1.05, 15.75, 20, 20, 20"
    })
    void shouldDrawWhatTheCarAndTheVoltageMakeOfAPilotOfTwentyAmps(
            double share,
            double under,
            double max,
            int phases,
            double volts,
            double kw,
            double l1,
            double l2,
            double l3) {
        car = new CarFlaws(at(0), Spells.NEVER, Duration.ZERO, share, under, max, phases);
        mains = Mains.steady(volts);
        order(0, 20);

        PowerRow row = play().get(0);

        assertThat(row.kw()).isCloseTo(kw, within(1e-9));
        assertThat(row.amps()).isEqualTo(20);
        assertThat(heard(Telemetry.class, Telemetry::phaseAmps)).contains(tuple(45, List.of(l1, l2, l3)));
    }

    @Test
    void shouldTaperAndTakeNoMoreThanItWants() {
        visits = List.of(visit("car", 0, 3600, 1));
        order(0, 20);

        List<PowerRow> rows = play();

        assertThat(rows.get(0).kw()).isEqualTo(2);
        assertThat(rows.get(rows.size() - 1).kw()).isEqualTo(1);
        assertThat(rows.stream().mapToDouble(PowerRow::kwh).sum()).isBetween(0.999, 1.0);
    }

    @Test
    void shouldMeasureOnlyAtItsSamplesAndPerhapsOnlyPower() {
        charger = charger(0, true, Spells.NEVER);
        visits = List.of(visit("car", 0, 100, 100));
        order(10, 16);
        order(50, 8);

        play();

        assertThat(heard(Telemetry.class, reading -> String.valueOf(reading.powerKw())))
                .containsSequence(tuple(10, "null"), tuple(45, "12.0"), tuple(90, "6.0"), tuple(100, "0.0"));
        assertThat(heard(Telemetry.class, Telemetry::phaseAmps))
                .allMatch(each -> each.toList().get(1).equals(List.of()));
    }

    @Test
    void shouldObeyAndAnswerLateAndSkipASetpointThatWasOvertaken() {
        charger = charger(20, false, Spells.NEVER);
        order(0, 16);
        order(5, 32);
        order(6, 8);

        assertThat(draws()).containsExactly(tuple(10, 30, 12.0), tuple(30, 3600, 6.0));
        assertThat(heard(Ack.class, ack -> ack.sequence() + " " + ack.result()))
                .containsExactly(
                        tuple(15, "0 NO_ANSWER"),
                        tuple(20, "0 ACCEPTED"),
                        tuple(35, "6 NO_ANSWER"),
                        tuple(40, "6 ACCEPTED"));
    }

    @ParameterizedTest
    @CsvSource({"100, 100", "101, 191"})
    void shouldKeepItsLeaseAndFallbackWhileOfflineAndGetItsSetpointOnReturn(int dropAt, int noticedAt) {
        charger = charger(2, false, spell(dropAt, 1500));
        order(0, 16);
        script.put(
                second(120),
                new Setpoint(PORT, 120, "car", 0, 0, second(120), at(2), 8, Reason.DEMAND_MARK, null, null));

        assertThat(draws()).containsExactly(tuple(1, 1200, 12.0), tuple(1200, 1501, 6.0));
        assertThat(heard(Telemetry.class, reading -> reading.status() + " " + reading.reconnected()))
                .containsSequence(
                        tuple(90, "CHARGING false"), tuple(noticedAt, "OFFLINE false"), tuple(1500, "CHARGING true"));
        assertThat(heard(Ack.class, Ack::result))
                .filteredOn(each -> each.toList().contains(Ack.Result.ACCEPTED))
                .containsExactly(tuple(2, Ack.Result.ACCEPTED), tuple(1502, Ack.Result.ACCEPTED));
    }

    @Test
    void shouldGiveACarThatComesOfflineOnlyTheFallbackAndTellOfItLater() {
        charger = charger(0, false, spell(100, 1500));
        visits = List.of(visit("car", 0, 200, 100), visit("next", 200, 1400, 100));
        order(0, 16);

        assertThat(draws()).containsExactly(tuple(0, 200, 12.0), tuple(1200, 1400, 6.0));
        assertThat(heard(Telemetry.class, reading -> reading.sessionId() + " " + reading.status()))
                .containsSequence(
                        tuple(1500, "car AVAILABLE"), tuple(1500, "next PLUGGED_IN"), tuple(1500, "next AVAILABLE"));
    }

    @Test
    void shouldRunFreeOfflineIfTheSiteFileSaysSo() {
        siteKeys = "chargers: [{id: A, phases: 3, unlimitedWhenOffline: true}]";
        charger = charger(0, false, spell(100, 200));
        order(0, 16);

        assertThat(draws()).startsWith(tuple(0, 100, 12.0), tuple(100, 200, 30.0), tuple(200, 1200, 12.0));
    }

    @ParameterizedTest
    @CsvSource({"true, 32", "false, 20"})
    void shouldDeliverTheMetersReadingsLateAndWithTheChargersIfItIncludesThem(boolean includes, double kw) {
        siteKeys += "\nmeter: {includesChargers: " + includes + "}";
        order(15, 16);

        play();

        assertThat(heard(MeterReading.class, MeterReading::powerKw))
                .startsWith(tuple(25, 20.0), tuple(35, 20.0), tuple(45, kw));
    }
}
