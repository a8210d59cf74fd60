package dev.highwater.simulator.ocpp;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Cars that come and go at random. Each wants from 30% to 90% of what its stay would give it at full power. */
public final class Traffic {
    private static final int DRIVERS = 200;
    private static final Duration FIRST_ARRIVALS = Duration.ofSeconds(20);

    private final Random random;
    private final Duration meanStay;
    private final List<Bay> bays = new ArrayList<>();
    private int cars;
    private double wantedKwh;

    private static final class Bay {
        final VirtualCharger charger;
        final int connectorId;
        Instant nextChange;

        Bay(VirtualCharger charger, int connectorId, Instant nextChange) {
            this.charger = charger;
            this.connectorId = connectorId;
            this.nextChange = nextChange;
        }
    }

    /** Every connector gets its first car within 20 s, and is then taken about three quarters of the time. */
    public Traffic(List<VirtualCharger> chargers, Duration meanStay, long seed, Instant start) {
        this.random = new Random(seed);
        this.meanStay = meanStay;
        Duration firstArrivals = meanStay.compareTo(FIRST_ARRIVALS) < 0 ? meanStay : FIRST_ARRIVALS;
        for (VirtualCharger charger : chargers) {
            for (int id = 1; id <= charger.hardware().connectors(); id++) {
                bays.add(new Bay(charger, id, start.plus(share(firstArrivals, 0, 1))));
            }
        }
    }

    /** Plugs in and unplugs the cars that are due. */
    public void advanceTo(Instant now) {
        for (Bay bay : bays) {
            if (now.isBefore(bay.nextChange)) {
                continue;
            }
            if (bay.charger.hasCar(bay.connectorId)) {
                bay.charger.unplug(bay.connectorId);
                bay.nextChange = now.plus(share(meanStay, 0.1, 0.6));
            } else {
                arrive(bay, now);
            }
        }
    }

    /** How many have arrived. */
    public int cars() {
        return cars;
    }

    /** What all of them came for. */
    public double wantedKwh() {
        return wantedKwh;
    }

    private void arrive(Bay bay, Instant now) {
        Duration stay = share(meanStay, 0.5, 1.5);
        double kwh = bay.charger.hardware().maxKw() * share(stay, 0.3, 0.9).toMillis() / 3.6e6;
        bay.nextChange = now.plus(stay);
        bay.charger.plugIn(
                bay.connectorId,
                new Car(kwh, bay.charger.hardware().maxAmps(), "SIM" + random.nextInt(DRIVERS), bay.nextChange));
        cars++;
        wantedKwh += kwh;
    }

    private Duration share(Duration whole, double least, double most) {
        return Duration.ofMillis((long) (whole.toMillis() * random.nextDouble(least, most)));
    }
}
