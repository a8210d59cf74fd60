package dev.highwater.optimizer.control;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** A car with the habits of real ones. It knows nothing of the controller. */
final class FieldCar {
    int phases = 3;
    double maxAmps = 80;
    double needKwh = Double.MAX_VALUE;

    /** Its draw under a pilot, below its maximum. */
    DoubleUnaryOperator takes = pilotAmps -> pilotAmps;

    /** It takes nothing between these two moments, in seconds since it came. */
    int restsFrom;

    int restsUntil;
    int wakeSeconds;
    double rampAmpsPerSecond = 100;
    double amps;
    double kwh;
    int pauses;
    int longestWaitSeconds;

    private int age;
    private int offeredSeconds;
    private int waitSeconds;

    static FieldCar random(Random random) {
        FieldCar car = new FieldCar();
        car.phases = 1 + random.nextInt(3);
        car.maxAmps = List.of(13, 16, 32, 32).get(random.nextInt(4));
        double share = 0.8 + 0.2 * random.nextDouble();
        double underAmps = 3 * random.nextDouble();
        car.takes = List.<DoubleUnaryOperator>of(amps -> amps, amps -> share * amps, amps -> amps - underAmps)
                .get(random.nextInt(3));
        if (random.nextBoolean()) {
            car.restsFrom = random.nextBoolean() ? 0 : random.nextInt(3600);
            car.restsUntil = car.restsFrom + 30 + random.nextInt(1800);
        }
        car.wakeSeconds = random.nextInt(30);
        car.rampAmpsPerSecond = 1 + random.nextInt(8);
        return car;
    }

    /** It follows a cut at once, and a rise at its own pace. */
    void passSecond(double pilotAmps) {
        age++;
        boolean willing = kwh < needKwh && (age < restsFrom || age >= restsUntil);
        pauses += pilotAmps == 0 && amps > 0 ? 1 : 0;
        offeredSeconds = pilotAmps > 0 ? offeredSeconds + 1 : 0;
        double wantedAmps =
                willing && offeredSeconds > wakeSeconds ? Math.min(maxAmps, takes.applyAsDouble(pilotAmps)) : 0;
        amps = Math.min(wantedAmps, amps + rampAmpsPerSecond);
        waitSeconds = willing && amps == 0 ? waitSeconds + 1 : 0;
        longestWaitSeconds = Math.max(longestWaitSeconds, waitSeconds);
    }
}
