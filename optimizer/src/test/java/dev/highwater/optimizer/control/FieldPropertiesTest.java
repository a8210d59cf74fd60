package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.Site;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Safety and service with every flaw of cars, chargers and meters at once, judged by the true load. */
class FieldPropertiesTest {
    /** The slowest answer of a charger, and a second each for the controller and the car. */
    private static final int REACTION_SECONDS = 10;

    @Property(tries = 8, seed = "4", shrinking = ShrinkingMode.OFF)
    void shouldHoldEveryLineAndBeOverTheLimitOnlyUntilTheMeterHasShownARise(@ForAll long seed) {
        Random random = new Random(seed);
        Site site = RandomSite.of(random).withMeter(FieldLot.meter(random.nextBoolean()));
        FieldLot lot = awkward(site, random);
        // Until a charger's first sample, its voltage is not known.
        int excusedSeconds = 0;
        for (int minute = 0; minute < 150; minute++) {
            String id =
                    site.chargers().get(random.nextInt(site.chargers().size())).id();
            if (lot.chargers.get(id).car == null && random.nextInt(3) == 0) {
                lot.plugIn(id, FieldCar.random(random));
                excusedSeconds = 60 + 30 + REACTION_SECONDS;
            } else if (random.nextInt(25) == 0) {
                lot.chargers.get(id).car = null;
            } else if (random.nextInt(10) == 0) {
                lot.buildingKw = 0.5 * site.limitKw() * random.nextDouble();
                excusedSeconds =
                        Math.max(excusedSeconds, 2 * (lot.meterSeconds + lot.meterLagSeconds + REACTION_SECONDS));
            } else if (excusedSeconds == 0) {
                misbehave(lot, id, random);
            }
            int unexcusedSeconds = 0;
            for (int second = 0; second < 60; second++) {
                lot.secondsOver = 0;
                lot.pass(1);
                unexcusedSeconds += excusedSeconds > 0 ? 0 : lot.secondsOver;
                excusedSeconds = Math.max(0, excusedSeconds - 1);
            }
            assertThat(unexcusedSeconds)
                    .as("seconds over the limit by %s", lot.now)
                    .isZero();
            RandomSite.assertWithinRatings(site, 0, charger -> lot.chargers.get(charger.id()).pilotAmps, lot.now);
        }
        assertThat(lot.chargedKwh).isPositive();
    }

    @Property(tries = 6, seed = "5", shrinking = ShrinkingMode.OFF)
    void shouldStarveNoCarAndLeaveASteadySiteInPeace(@ForAll long seed) {
        Random random = new Random(seed);
        int count = 4 + random.nextInt(5);
        FieldLot lot = awkward(
                FieldLot.threePhase(60 + random.nextInt(40), count, Garage.FREE).withMeter(FieldLot.meter(true)),
                random);
        List<FieldCar> cars = lot.chargers.keySet().stream()
                .map(id -> lot.plugIn(id, FieldCar.random(random)))
                .toList();
        lot.passMinutes(150);
        int before = lot.all(Setpoint.class).size();
        lot.passMinutes(60);

        // 90 minutes until its turn, and a few for the controller to look again.
        assertThat(cars).allSatisfy(car -> assertThat(car.longestWaitSeconds).isLessThan(100 * 60));
        // A lease is renewed four times an hour.
        assertThat(lot.all(Setpoint.class).size() - before).isLessThanOrEqualTo(10 * count);
        assertThat(lot.all(Alert.class))
                .extracting(Alert::kind)
                .doesNotContain(Alert.Kind.CHARGER_DISOBEYS, Alert.Kind.OVER_LIMIT);
    }

    @Property(tries = 10, seed = "6", shrinking = ShrinkingMode.OFF)
    void shouldGiveACarWithRoomToSpareWhatItWouldHaveTakenUncontrolled(@ForAll long seed) {
        Random random = new Random(seed);
        FieldLot lot = awkward(FieldLot.threePhase(200, 1, Garage.FREE).withMeter(FieldLot.meter(true)), random);
        FieldCar car = lot.plugIn("A", FieldCar.random(new Random(seed)));
        FieldCar uncontrolled = FieldCar.random(new Random(seed));
        double uncontrolledKwh = 0;
        for (int second = 0; second < 2 * 3600; second++) {
            lot.pass(1);
            uncontrolled.passSecond(32);
            uncontrolledKwh += uncontrolled.amps * car.phases * lot.chargers.get("A").volts / 1000 / 3600;
        }

        assertThat(car.kwh).isGreaterThan(0.97 * uncontrolledKwh);
        assertThat(car.pauses).isZero();
    }

    static FieldLot awkward(Site site, Random random) {
        FieldLot lot = new FieldLot(site);
        double voltsRatio = 0.92 + 0.16 * random.nextDouble();
        lot.chargers.values().forEach(charger -> {
            charger.makeAwkward(random);
            charger.volts *= voltsRatio;
        });
        lot.meterSeconds = List.of(1, 10, 30, 60).get(random.nextInt(4));
        lot.meterLagSeconds = random.nextBoolean() ? 0 : random.nextInt(45);
        lot.buildingKw = 0.2 * site.limitKw();
        lot.passMinutes(2);
        return lot;
    }

    private static void misbehave(FieldLot lot, String charger, Random random) {
        switch (random.nextInt(20)) {
            case 0, 1 -> lot.dropLink(charger, 5 + random.nextInt(50));
            case 2 -> lot.falseReadingsKw.add(lot.site.limitKw() * (6 * random.nextDouble() - 2));
            case 3 -> lot.meterAheadSeconds += 3600;
            case 4 -> lot.restart(lot.site);
            default -> {}
        }
    }
}
