package dev.highwater.simulator.demo;

import dev.highwater.avro.SiteConfig;
import dev.highwater.inputs.data.Span;
import dev.highwater.inputs.site.SiteConfigs;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.bill.Bill;
import dev.highwater.simulator.bill.Biller;
import dev.highwater.simulator.bill.Quarters;
import dev.highwater.simulator.replay.PowerRow;
import dev.highwater.simulator.replay.Scenario;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A made-up site and one day at it. The day is the same 24 hours everywhere, and the first of a billing period. */
public record DemoSite(SiteConfig config, Scenario scenario) {
    /** Midnight in California, and 09:00 in Berlin, so that cars there stay a whole night. */
    public static final Instant START = Instant.parse("2025-07-01T07:00:00Z");
    /** Just short of midnight, where the dashboard would turn to an empty day. */
    public static final Instant END = START.plus(Duration.ofDays(1).minusMinutes(1));

    private static final int HISTORY_DAYS = 28;

    /** How the day went. Costs are what charging adds to the building's bill; the demand charge is the whole month's. */
    public record Score(double peakKw, double energyKwh, double energyCost, double demandCost) {}

    public static List<DemoSite> all(long seed) {
        Instant shedFrom = START.plus(Duration.ofHours(17));
        Instant announced = shedFrom.minus(Duration.ofHours(4));
        DrSignal heatWave = new DrSignal(
                "heat-wave",
                DrSignal.Kind.CHARGING_CAP,
                20,
                shedFrom,
                shedFrom.plus(Duration.ofMinutes(90)),
                announced,
                false,
                "The grid is short of power");
        return List.of(
                of(
                        "workplace",
                        new Drivers(
                                26,
                                0.9,
                                new Drivers.Range(6.5, 10.5),
                                new Drivers.Range(7, 10),
                                new Drivers.Range(5, 26)),
                        new Building(40, 95, 13, 3.6, 70),
                        List.of(),
                        seed),
                of(
                        "retail",
                        new Drivers(
                                60,
                                0.5,
                                new Drivers.Range(8, 20),
                                new Drivers.Range(1.25, 3.5),
                                new Drivers.Range(3, 12)),
                        new Building(70, 130, 15.5, 4, 0),
                        List.of(new Scenario.News(announced, heatWave)),
                        seed + 1),
                of(
                        "residential",
                        new Drivers(
                                15,
                                0.9,
                                new Drivers.Range(16, 19.5),
                                new Drivers.Range(11, 13.25),
                                new Drivers.Range(8, 30)),
                        new Building(16, 34, 19, 2.2, 8),
                        List.of(),
                        seed + 2));
    }

    /** The stays of the whole local days before {@code until}, and the building's load up to it. */
    public static History history(Site site, Drivers drivers, Building building, Instant until, int days, long seed) {
        LocalDate today = site.calendar().day(until);
        List<History.Stay> stays = today.minusDays(days)
                .datesUntil(today)
                .flatMap(day -> drivers.on(day, site, seed).stream())
                .map(visit -> new History.Stay(
                        visit.arrival(), visit.departure(), visit.energyKwh(), visit.driverId(), null, null))
                .toList();
        List<History.Load> loads = building.spans(site, until.minus(Duration.ofDays(days)), until, seed).stream()
                .map(span -> new History.Load(span.start(), span.end(), span.kw()))
                .toList();
        return new History(stays, loads);
    }

    public Score score(List<PowerRow> rows) {
        Quarters quarters = Quarters.covering(START, END, scenario.lastMoment());
        Biller biller = new Biller(scenario.site(), quarters, List.of());
        double[] kw = quarters.means(scenario.building().stream()
                .map(span -> new Span(span.start(), span.end(), span.kw()))
                .toList());
        Bill without = biller.bill(kw);
        rows.forEach(row -> quarters.spread(kw, row.start(), row.end(), row.kw()));
        Bill with = biller.bill(kw);
        return new Score(
                quarters.peak(kw),
                rows.stream().mapToDouble(PowerRow::kwh).sum(),
                with.energyCost() - without.energyCost(),
                with.demandCost() - without.demandCost());
    }

    private static DemoSite of(String name, Drivers drivers, Building building, List<Scenario.News> news, long seed) {
        SiteConfig config = read(name);
        Site site = SiteConfigs.toSite(config);
        LocalDate today = site.calendar().day(START);
        History history = history(site, drivers, building, START, HISTORY_DAYS, seed);
        List<Scenario.News> allNews = Stream.concat(Stream.of(new Scenario.News(START, history)), news.stream())
                .toList();
        return new DemoSite(
                config,
                new Scenario(
                        site,
                        START,
                        END,
                        drivers.on(today, site, seed),
                        building.spans(site, START, END, seed),
                        allNews));
    }

    private static SiteConfig read(String name) {
        try (InputStream yaml = Objects.requireNonNull(DemoSite.class.getResourceAsStream("/demo/" + name + ".yaml"))) {
            return SiteFile.parseAlone(yaml.readAllBytes(), name).config();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
