package dev.highwater.simulator.demo;

import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.tariff.TariffCalendar;
import dev.highwater.simulator.replay.BuildingSpan;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A made-up building: a base load, a hump around its busiest hour, and solar that peaks at 13:00. */
public record Building(double baseKw, double humpKw, double busiestHour, double humpHours, double solarKw) {
    private static final Duration QUARTER = Duration.ofMinutes(15);

    /** Quarter hours over {@code [from, until)}. */
    public List<BuildingSpan> spans(Site site, Instant from, Instant until, long seed) {
        TariffCalendar calendar = site.calendar();
        List<BuildingSpan> spans = new ArrayList<>();
        for (Instant start = from; start.isBefore(until); start = start.plus(QUARTER)) {
            SplittableRandom chance = new SplittableRandom(seed ^ (start.getEpochSecond() << 20));
            double hour = calendar.hourOfDay(start);
            double loadKw = (baseKw + humpKw * bell(hour, busiestHour, humpHours)) * chance.nextDouble(0.97, 1.03);
            double sunKw = solarKw * Math.max(0, Math.cos((hour - 13) / 14 * Math.PI)) * chance.nextDouble(0.92, 1);
            spans.add(new BuildingSpan(start, start.plus(QUARTER), loadKw - sunKw, sunKw, 16 + 12 * bell(hour, 15, 5)));
        }
        return spans;
    }

    private static double bell(double hour, double peakHour, double widthHours) {
        double away = Math.IEEEremainder(hour - peakHour, 24) / widthHours;
        return Math.exp(-away * away / 2);
    }
}
