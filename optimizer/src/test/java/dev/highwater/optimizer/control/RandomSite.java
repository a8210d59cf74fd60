package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Circuit;
import dev.highwater.optimizer.site.Pacing;
import dev.highwater.optimizer.site.Policy;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.tariff.DemandRates;
import dev.highwater.optimizer.tariff.EnergyRates;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.Tiers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Sites with nested circuits and every kind of wiring. */
final class RandomSite {
    private RandomSite() {}

    static Site of(Random random) {
        List<Circuit> circuits = new ArrayList<>(List.of(Circuit.of("c0", null, 16 + random.nextInt(80))));
        for (int i = 1; i <= random.nextInt(4); i++) {
            circuits.add(
                    new Circuit("c" + i, "c" + random.nextInt(i), 10 + random.nextInt(50), random.nextInt(3), false));
        }
        List<Charger> chargers = new ArrayList<>();
        for (int i = 2 + random.nextInt(7); i > 0; i--) {
            List<Integer> lines = new ArrayList<>(List.of(1, 2, 3));
            Collections.rotate(lines, random.nextInt(3));
            lines = lines.subList(0, random.nextInt(4));
            Charger charger = Charger.of(
                    "p" + i, lines.size() == 2 ? 400 : 230, lines.size() == 3 ? 3 : 1, random.nextBoolean() ? 16 : 32);
            chargers.add(charger.wiredTo("c" + random.nextInt(circuits.size()), lines));
        }
        Tariff tariff = random.nextBoolean()
                ? BillTest.cheapFromNoon()
                : Tariff.of(EnergyRates.flat(0.1), DemandRates.flat(Tiers.flat(15)));
        Pacing pacing = new Pacing(
                Duration.ofMinutes(random.nextBoolean() ? 20 : 1 + random.nextInt(30)),
                Duration.ofMinutes(10),
                Duration.ofMinutes(5),
                4,
                2,
                false);
        return Site.of("random", Garage.BERLIN, 8 + random.nextInt(60), tariff, Charger.of("", 230, 1, 32))
                .withWiring(circuits, chargers)
                .withPolicy(Policy.DEFAULT
                        .withEnergyValue(0.3 + 2 * random.nextDouble())
                        .withPacing(pacing));
    }

    /** Fails unless these currents keep within the site's limit and every line of every circuit. */
    static void assertWithinRatings(Site site, double buildingKw, ToDoubleFunction<Charger> amps, Instant time) {
        assertThat(site.chargers().stream()
                        .mapToDouble(charger -> amps.applyAsDouble(charger) * charger.kwPerAmp())
                        .sum())
                .as("kW at %s", time)
                .isLessThanOrEqualTo(Math.max(0, site.limitKw() - buildingKw) + 1e-6);
        for (Circuit circuit : site.circuits()) {
            double otherAmps = site.circuits().stream()
                    .filter(each -> feeds(site, circuit, each.id()))
                    .mapToDouble(Circuit::otherLoadAmps)
                    .sum();
            for (int line : List.of(1, 2, 3)) {
                double onLine = site.chargers().stream()
                        .filter(charger -> feeds(site, circuit, charger.circuitId())
                                && (charger.lines().isEmpty() || charger.lines().contains(line)))
                        .mapToDouble(amps)
                        .sum();
                assertThat(otherAmps + onLine)
                        .as("%s L%d at %s", circuit.id(), line, time)
                        .isLessThanOrEqualTo(circuit.amps());
            }
        }
    }

    private static boolean feeds(Site site, Circuit circuit, @Nullable String id) {
        return id != null
                && (circuit.id().equals(id)
                        || feeds(
                                site,
                                circuit,
                                site.circuits().stream()
                                        .filter(each -> each.id().equals(id))
                                        .findFirst()
                                        .orElseThrow()
                                        .parentId()));
    }
}
