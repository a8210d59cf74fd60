package dev.highwater.simulator.backtest;

import static dev.highwater.simulator.backtest.Cases.at;
import static dev.highwater.simulator.backtest.Cases.span;
import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.site.Algorithm;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.audit.LoadAudit;
import dev.highwater.simulator.audit.Overloads;
import dev.highwater.simulator.field.Flaws;
import dev.highwater.simulator.field.SeededFlaws;
import dev.highwater.simulator.replay.BuildingSpan;
import dev.highwater.simulator.replay.ControlLink;
import dev.highwater.simulator.replay.FieldReplay;
import dev.highwater.simulator.replay.InProcessLink;
import dev.highwater.simulator.replay.Scenario;
import dev.highwater.simulator.replay.UncontrolledLink;
import dev.highwater.simulator.replay.Visit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The real controller at small, tight sites where everything misbehaves at once. {@code -Dseeds=N} tries more. */
class FieldPropertiesTest {
    private static final List<Algorithm> ALGORITHMS = List.of(Algorithm.values());
    private static final int CARS = 6;
    private static final double OFTENER = 12;

    /** The building is steady, since no controller can answer a rise before its meter shows it. */
    private record Lot(Scenario scenario, Flaws flaws, double buildingKw) {
        /** There is room for two or three cars at full power. Each wants up to {@code hours} of one phase at 32 A. */
        static Lot of(long seed, double stayHours, double hours) {
            SplittableRandom chance = new SplittableRandom(seed);
            int phases = chance.nextBoolean() ? 1 : 3;
            int buildingKw = chance.nextInt(5, 40);
            StringBuilder yaml = new StringBuilder("""
                    id: lot
                    timezone: UTC
                    limitKw: %d
                    tariff: {energy: 0.2}
                    policy: {algorithm: %s}
                    meter: {includesChargers: %s, assumedLoadKw: %d}
                    chargerDefaults: {volts: 230, phases: %d, maxAmps: 32}
                    circuits: [{id: main, amps: 80, circuits: [{id: branch, amps: %d}]}]
                    chargers:
                    """.formatted(
                            buildingKw + phases * chance.nextInt(15, 22),
                            ALGORITHMS.get((int) (seed % ALGORITHMS.size())).label(),
                            chance.nextInt(4) > 0,
                            buildingKw + 2,
                            phases,
                            chance.nextInt(32, 50)));
            List<Visit> visits = new ArrayList<>();
            for (int i = 0; i < CARS; i++) {
                List<String> lines = List.of("L1", "L2", "L3", "L1", "L2").subList(i % 3, i % 3 + phases);
                yaml.append("  - {id: c%d, circuit: %s, lines: %s}%n".formatted(i, i < 3 ? "branch" : "main", lines));
                int second = 600 * i + chance.nextInt(60, 600);
                visits.add(new Visit(
                        "car-" + i,
                        new ConnectorId("c" + i, 1),
                        at(0).plusSeconds(second),
                        at(stayHours).plusSeconds(second),
                        7.36 * hours * chance.nextDouble(0.5, 1),
                        null,
                        null));
            }
            Site site = SiteFile.parse(yaml.toString(), Path.of("lot.yaml")).site();
            List<BuildingSpan> building = List.of(new BuildingSpan(at(0), at(stayHours + 1), buildingKw, null, null));
            return new Lot(
                    new Scenario(site, at(0), at(stayHours + 1), visits, building, List.of()),
                    new SeededFlaws(site, seed, at(0), OFTENER),
                    buildingKw);
        }

        FieldReplay.Result controlled() {
            return play(new InProcessLink(scenario.site(), output -> {}));
        }

        FieldReplay.Result uncontrolled() {
            return play(new UncontrolledLink(scenario.site()));
        }

        private FieldReplay.Result play(ControlLink link) {
            return FieldReplay.run(scenario, flaws, link, now -> {});
        }

        Overloads audit(FieldReplay.Result result) {
            return LoadAudit.of(
                    scenario.site(), result.flows(), List.of(span(0, 12, buildingKw)), List.of(), flaws.mains());
        }

        List<Double> shares(FieldReplay.Result result) {
            return Service.of(scenario.visits(), result.rows()).shares();
        }
    }

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 16));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shouldNeverOverloadACircuitNorPassTheSitesLimitForAMinute(long seed) {
        Lot lot = Lot.of(seed, 4, 30);
        assertThat(lot.audit(lot.uncontrolled()).minutes()).as("uncontrolled").isPositive();

        Overloads overloads = lot.audit(lot.controlled());

        assertThat(overloads.limits())
                .filteredOn(limit -> limit.kind() == Overloads.Kind.CIRCUIT)
                .allSatisfy(limit -> assertThat(limit.seconds()).as("%s", limit).isZero());
        assertThat(overloads.minutes()).as("%s", overloads.limits().get(0)).isZero();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shouldStarveNoCarWhenThereIsTimeToFillThemAll(long seed) {
        Lot lot = Lot.of(seed, 8, 1.2);
        assertThat(lot.shares(lot.uncontrolled())).as("uncontrolled").allMatch(share -> share > 0.99);

        assertThat(lot.shares(lot.controlled())).allMatch(share -> share >= Service.SERVED_FROM);
    }
}
