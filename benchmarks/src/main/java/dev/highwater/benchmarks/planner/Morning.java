package dev.highwater.benchmarks.planner;

import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.control.SiteController;
import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Hours;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A workplace at 09:30 on a Tuesday: every port taken, and eight weeks of generated history behind it. */
final class Morning {
    private static final LocalDate DAY = LocalDate.of(2030, 7, 9);
    private static final double HOUR = 9.5;

    /** A regular, with a usual arrival, stay and need. */
    private record Driver(String id, double arrivalHour, double stayHours, double needKwh) {}

    final Site site;
    final Instant now = at(DAY, HOUR);
    final SiteController controller;

    /** The arrivals still to come on such a day, one by one. */
    final List<History.Stay> laterArrivals = new ArrayList<>();

    private final Random random = new Random(1);

    Morning(int ports) {
        String yaml = """
                id: workplace
                timezone: UTC
                limitKw: %d
                chargerDefaults: {volts: 208, phases: 1, maxAmps: 32}
                tariff:
                  energy: [{rate: 0.17, hours: 12:00-18:00}, {rate: 0.12, hours: 08:30-12:00}, {rate: 0.09}]
                  demand: [{rate: 20}, {rate: 21, hours: 12:00-18:00}]
                policy: {energyValue: 2}
                """.formatted(ports * 3);
        site = SiteFile.parse(yaml, Path.of("workplace.yaml")).site();
        controller = new SiteController(site, List.of());
        List<Driver> drivers = IntStream.range(0, ports * 3 / 2)
                .mapToObj(i -> i < ports
                        ? new Driver(
                                "d" + i,
                                6.5 + 2.5 * random.nextDouble(),
                                5 + 5 * random.nextDouble(),
                                4 + 22 * random.nextDouble())
                        : new Driver(
                                "d" + i,
                                10 + 6 * random.nextDouble(),
                                2 + 3 * random.nextDouble(),
                                3 + 9 * random.nextDouble()))
                .toList();
        List<History.Stay> past = DAY.minusDays(56)
                .datesUntil(DAY)
                .filter(site.calendar()::isWorkingDay)
                .flatMap(day -> drivers.stream().map(driver -> stay(driver, day)))
                .toList();
        List<Output> outputs = new ArrayList<>();
        controller.observe(new History(past, List.of()), at(DAY, 0), outputs);
        drivers.subList(0, ports).stream()
                .sorted(Comparator.comparingDouble(Driver::arrivalHour))
                .forEach(driver -> controller.observe(
                        reading(driver, at(DAY, driver.arrivalHour()), 0), at(DAY, driver.arrivalHour()), outputs));
        drivers.subList(0, ports)
                .forEach(driver -> controller.observe(
                        reading(driver, now, driver.needKwh() * 0.3 * random.nextDouble()), now, outputs));
        drivers.subList(ports, drivers.size()).forEach(driver -> laterArrivals.add(stay(driver, DAY)));
        controller.step(now, outputs);
    }

    private History.Stay stay(Driver driver, LocalDate day) {
        Instant arrival = at(day, driver.arrivalHour() + 0.15 * random.nextGaussian());
        return new History.Stay(
                arrival,
                Hours.after(arrival, driver.stayHours() * Math.exp(0.15 * random.nextGaussian())),
                driver.needKwh() * Math.exp(0.3 * random.nextGaussian()),
                driver.id(),
                null,
                null);
    }

    private static Telemetry reading(Driver driver, Instant time, double kwh) {
        return new Telemetry(
                new ConnectorId(driver.id(), 1),
                time,
                Telemetry.Status.PLUGGED_IN,
                driver.id(),
                0.0,
                List.of(),
                kwh,
                driver.id(),
                false);
    }

    private static Instant at(LocalDate day, double hour) {
        return Hours.after(day.atStartOfDay(ZoneOffset.UTC).toInstant(), hour);
    }
}
