package dev.highwater.simulator.demo;

import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.simulator.replay.Visit;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Draws cars for a site. Each driver has habits of their own, and strays from them a little each day.
 *
 * @param arrivalHour on the site's wall clock
 */
public record Drivers(int count, double chanceADay, Range arrivalHour, Range stayHours, Range energyKwh) {
    /** Values between two bounds, most often near the middle. */
    public record Range(double least, double most) {
        double habit(Random random) {
            return least + (most - least) * (random.nextDouble() + random.nextDouble()) / 2;
        }

        double near(double habit, Random random) {
            return Math.max(least, Math.min(most, habit + random.nextGaussian() * (most - least) / 10));
        }
    }

    /** The stays that begin on a local day, in order. A car that finds every listed port taken drives on. */
    public List<Visit> on(LocalDate day, Site site, long seed) {
        record Wish(int driver, Instant arrival, Instant departure, double kwh) {}
        Random habits = new Random(seed);
        Random today = new Random(new SplittableRandom(seed ^ (day.toEpochDay() << 20)).nextLong());
        List<Wish> wishes = new ArrayList<>();
        for (int driver = 0; driver < count; driver++) {
            Instant arrival = Hours.after(
                            site.calendar().startOf(day), arrivalHour.near(arrivalHour.habit(habits), today))
                    .truncatedTo(ChronoUnit.MINUTES);
            Instant departure = Hours.after(arrival, stayHours.near(stayHours.habit(habits), today))
                    .truncatedTo(ChronoUnit.MINUTES);
            double kwh = energyKwh.near(energyKwh.habit(habits), today);
            if (today.nextDouble() < chanceADay) {
                wishes.add(new Wish(driver, arrival, departure, kwh));
            }
        }
        wishes.sort(Comparator.comparing(Wish::arrival));
        Map<ConnectorId, Instant> freeFrom = new LinkedHashMap<>();
        site.chargers()
                .forEach(charger -> IntStream.rangeClosed(1, charger.connectors())
                        .forEach(number -> freeFrom.put(new ConnectorId(charger.id(), number), Instant.MIN)));
        List<Visit> visits = new ArrayList<>();
        for (Wish wish : wishes) {
            freeFrom.entrySet().stream()
                    .filter(port -> port.getValue().isBefore(wish.arrival()))
                    .findFirst()
                    .ifPresent(port -> {
                        port.setValue(wish.departure());
                        double possibleKwh =
                                site.charger(port.getKey().chargerId()).maxKw()
                                        * Hours.between(wish.arrival(), wish.departure());
                        visits.add(new Visit(
                                day + "-" + wish.driver(),
                                port.getKey(),
                                wish.arrival(),
                                wish.departure(),
                                Math.min(wish.kwh(), possibleKwh),
                                "driver-" + wish.driver(),
                                null));
                    });
        }
        return visits;
    }
}
