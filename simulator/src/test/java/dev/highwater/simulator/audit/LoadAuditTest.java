package dev.highwater.simulator.audit;

import static dev.highwater.simulator.backtest.Cases.at;
import static dev.highwater.simulator.backtest.Cases.span;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.backtest.Cases;
import dev.highwater.simulator.field.Load;
import dev.highwater.simulator.field.Mains;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadAuditTest {
    private final Site site = Cases.site(50, """
            meter: {volts: 250, phases: 3}
            circuits: [{id: main, amps: 80, carriesBuilding: true, circuits: [{id: branch, amps: 20, otherLoadAmps: 2}]}]
            chargers:
              - {id: rotated, phases: 3, circuit: branch, lines: [L2, L3, L1]}
              - {id: across, circuit: branch, lines: [L1, L3]}
              - {id: free}
            """).site();

    private static Instant second(int second) {
        return at(0).plusSeconds(second);
    }

    private Flow flow(String chargerId, int phases, double amps, int from, int to) {
        return new Flow(
                second(from),
                second(to),
                site.charger(chargerId).circuitId(),
                Load.ofCar(site.charger(chargerId), phases, amps, amps * phases / 4));
    }

    private Overloads audit(double buildingKw, Flow... flows) {
        return LoadAudit.of(site, List.of(flows), List.of(span(0, 1, buildingKw)), List.of(), Mains.NOMINAL);
    }

    private static Overloads.Limit limit(Overloads overloads, String name) {
        return overloads.limits().stream()
                .filter(limit -> limit.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void shouldTellSecondsOverFromMinutesWhoseMeanIsOver() {
        // 2 kW under and then 2 kW over, for 20 s of the first minute, 40 s of the second, and the whole third.
        Overloads over =
                audit(40, flow("free", 1, 32, 0, 600), flow("free", 1, 16, 40, 100), flow("free", 1, 16, 120, 180));

        assertThat(limit(over, "limitKw"))
                .isEqualTo(new Overloads.Limit(Overloads.Kind.SITE, "limitKw", 50, 120, 2, 52, 2, second(40)));
        assertThat(over.seconds()).isEqualTo(120);
        assertThat(over.minutes()).isEqualTo(2);
    }

    @Test
    void shouldCountOnlyWhatChargingAddsToABuildingThatIsOverByItself() {
        assertThat(audit(55).seconds()).isZero();
        assertThat(audit(55, flow("free", 1, 8, 60, 70)).minutes()).isEqualTo(1);
        assertThat(audit(40, flow("free", 1, 40, 0, 600)).seconds()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 18", "2, 60, 34", "3, 60, 34"})
    void shouldLoadOnlyTheLinesThatACarUses(int phases, double seconds, double peakAmps) {
        Overloads over = audit(0, flow("rotated", phases, 16, 0, 60), flow("across", 1, 16, 0, 60));

        assertThat(over.seconds()).isEqualTo(seconds);
        assertThat(limit(over, "branch").peak()).isEqualTo(peakAmps);
        assertThat(limit(over, "main").peak()).isEqualTo(peakAmps);
    }

    @Test
    void shouldPutMoreOfABuildingsCurrentThroughItsCircuitAtALowVoltage() {
        List<Flow> flows = List.of(flow("across", 1, 16, 0, 60));
        assertThat(audit(45, flows.get(0)).seconds()).isZero();

        Overloads low = LoadAudit.of(site, flows, List.of(span(0, 1, 45)), List.of(), Mains.steady(0.9375));

        assertThat(limit(low, "main").worstExcess()).isCloseTo(64 + 2 + 16 - 80, within(1e-9));
        assertThat(low.minutes()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "SITE_CAP, 27, 3",
        "CHARGING_CAP, 4, 6",
        "CHARGING_CAP, 10, 0",
        "SHED, 5, 5",
        "LEVEL, 0, 0",
        "LEVEL, 2, 5"
    })
    void shouldHoldTheLoadAgainstASignalWhileItIsInForce(DrSignal.Kind kind, double value, double excessKw) {
        Site levelled = Cases.site(50, "policy: {drLevels: [0.8, 0.5, 0.1]}").site();
        DrSignal signal = new DrSignal("dr", kind, value, second(60), second(180), second(0), false, null);

        Overloads over = LoadAudit.of(
                levelled,
                List.of(flow("free", 1, 40, 0, 600)),
                List.of(span(0, 1, 20)),
                Cap.of(levelled, List.of(signal), start -> 30),
                Mains.NOMINAL);

        assertThat(over.minutes()).isEqualTo(excessKw > 0 ? 2 : 0);
        assertThat(over.limits().stream()
                        .mapToDouble(Overloads.Limit::worstExcess)
                        .max())
                .hasValue(excessKw);
    }
}
