package dev.highwater.benchmarks.soak;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.avro.SiteConfig;
import dev.highwater.benchmarks.Memory;
import dev.highwater.embedded.Directories;
import dev.highwater.inputs.site.SiteConfigs;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.event.Prices;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.demo.Building;
import dev.highwater.simulator.demo.Drivers;
import dev.highwater.simulator.replay.PowerRow;
import dev.highwater.simulator.replay.Replay;
import dev.highwater.simulator.replay.Scenario;
import dev.highwater.simulator.replay.Visit;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;

/**
 * Controls one site for a simulated year through the topology, its RocksDB stores and the real solver, and prints
 * memory and state size every 28 days. The one argument is the number of days, 364 by default.
 */
public final class SoakBenchmark {
    private static final LocalDate FIRST_DAY = LocalDate.of(2025, 1, 1);
    private static final int DAYS_PER_LINE = 28;
    private static final Drivers DRIVERS =
            new Drivers(8, 0.8, new Drivers.Range(6.5, 10.5), new Drivers.Range(5, 9), new Drivers.Range(4, 18));
    private static final Building BUILDING = new Building(15, 30, 13, 3.6, 20);
    private static final String SITE = """
            id: soak
            timezone: America/Chicago
            limitKw: 80
            groups: [all]
            tariff: {energy: 0.12, demand: 15}
            meter: {includesChargers: false}
            transformer: {ratingKva: 75}
            chargerDefaults: {volts: 208, phases: 1, minAmps: 6, maxAmps: 32}
            chargers: [{id: a, connectors: 4}, {id: b, connectors: 4}]
            """;

    private SoakBenchmark() {}

    public static void main(String[] arguments) {
        int days = arguments.length == 0 ? 364 : Integer.parseInt(arguments[0]);
        SiteConfig config = SiteFile.parse(SITE, Path.of("soak.yaml")).config();
        Site site = SiteConfigs.toSite(config);
        Path stateDir = Directories.temporary();
        double deliveredKwh = 0;
        double wantedKwh = 0;
        try (DrivenTopology topology =
                new DrivenTopology(config, stateDir, site.calendar().startOf(FIRST_DAY))) {
            for (int day = 1; day <= days; day++) {
                Scenario scenario = scenario(site, FIRST_DAY.plusDays(day - 1L));
                deliveredKwh += Replay.run(scenario, topology, moment -> {}).stream()
                        .mapToDouble(PowerRow::kwh)
                        .sum();
                wantedKwh +=
                        scenario.visits().stream().mapToDouble(Visit::energyKwh).sum();
                if (day % DAYS_PER_LINE == 0 || day == days) {
                    ObjectNode line = JsonNodeFactory.instance
                            .objectNode()
                            .put("day", day)
                            .put("liveHeapMb", Memory.liveHeapMb())
                            .put("residentMb", Memory.residentMb())
                            .put("stateKb", topology.stateBytes() >> 10)
                            .put("diskMb", Memory.megabytes(bytesUnder(stateDir.toFile())))
                            .put("plans", topology.plans())
                            .put("deadLetters", topology.deadLetters())
                            .put("deliveredKwh", Math.round(deliveredKwh))
                            .put("wantedKwh", Math.round(wantedKwh));
                    System.out.println(line);
                }
            }
        } finally {
            Directories.delete(stateDir);
        }
    }

    /** Each day has a DR signal and prices of its own, since those too must be forgotten. */
    private static Scenario scenario(Site site, LocalDate day) {
        Instant start = site.calendar().startOf(day);
        Instant end = site.calendar().startOf(day.plusDays(1));
        Instant cut = start.plus(Duration.ofHours(14));
        List<Scenario.News> news = List.of(
                new Scenario.News(
                        start,
                        new DrSignal(
                                "cut-" + day,
                                DrSignal.Kind.CHARGING_CAP,
                                8,
                                cut,
                                cut.plusSeconds(1800),
                                start,
                                false,
                                null)),
                new Scenario.News(start, Prices.of(List.of(new Prices.Interval(cut, cut.plusSeconds(7200), 0.2)))));
        return new Scenario(site, start, end, DRIVERS.on(day, site, 1), BUILDING.spans(site, start, end, 1), news);
    }

    private static long bytesUnder(File file) {
        File[] children = file.listFiles();
        return children == null
                ? file.length()
                : Arrays.stream(children).mapToLong(SoakBenchmark::bytesUnder).sum();
    }
}
