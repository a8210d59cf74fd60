package dev.highwater.simulator.field;

import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Site;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Flaws dealt at the {@link Rates}, by a seed and the id of each session, charger and site. */
public final class SeededFlaws implements Flaws {
    /** The most that an AC pilot can signal. Above it a charger is DC, and loads its phases alike for every car. */
    private static final double HIGHEST_AC_AMPS = 80;

    /** In a shorter stay, a car's late start and pauses shrink to match. */
    private static final Duration FULL_STAY = Duration.ofHours(3);

    private final Dice dice;
    private final Instant origin;
    private final double oftener;
    private final MeterFlaws meter;
    private final Mains mains;

    /** Troubles fall on the same dates whichever days are played. */
    public SeededFlaws(Site site, long seed) {
        this(site, seed, Instant.EPOCH, 1);
    }

    /** Troubles are timed from {@code origin}, and links and the meter fail {@code oftener} times as often. */
    public SeededFlaws(Site site, long seed, Instant origin, double oftener) {
        this.origin = origin;
        this.oftener = oftener;
        dice = new Dice(seed).of(site.id());
        meter = new MeterFlaws(dice.of("meter"), origin, oftener, site.limitKw());
        mains = new DriftingMains(dice.of("mains"), origin);
    }

    /** For a run in real time. */
    public static Flaws forShortRun(Site site, long seed, Instant start) {
        return new SeededFlaws(site, seed, start, Rates.OFTENER_IN_SHORT_RUNS);
    }

    @Override
    public CarFlaws car(String sessionId, Charger charger, Instant arrival, Instant departure) {
        Dice car = dice.of("car").of(sessionId);
        double haste = Math.max(
                1, (double) FULL_STAY.toSeconds() / Math.max(1, departure.getEpochSecond() - arrival.getEpochSecond()));
        Dice late = car.of("late");
        Dice pause = car.of("pause");
        Dice share = car.of("share");
        Dice under = car.of("under");
        Dice lower = car.of("lower");
        return new CarFlaws(
                late.comesUp(Rates.CARS_STARTING_LATE)
                        ? arrival.plusSeconds(Math.round(late.skewedWithin(Rates.LATE_START_SECONDS) / haste))
                        : arrival,
                pause.comesUp(Rates.CARS_PAUSING)
                        ? RecurringSpells.of(pause, arrival, Rates.CAR_PAUSE, haste)
                        : Spells.NEVER,
                car.of("wake").seconds(Rates.WAKE_SECONDS),
                share.comesUp(Rates.CARS_TAKING_A_SHARE) ? share.within(Rates.PILOT_SHARE) : 1,
                under.comesUp(Rates.CARS_STAYING_UNDER) ? under.within(Rates.AMPS_UNDER_PILOT) : 0,
                lower.comesUp(Rates.CARS_WITH_LOWER_MAXIMUM)
                        ? Math.max(
                                charger.minAmps(), Math.ceil(charger.maxAmps() * lower.within(Rates.SHARE_OF_MAXIMUM)))
                        : charger.maxAmps(),
                charger.maxAmps() > HIGHEST_AC_AMPS ? 3 : phases(car.of("phases")));
    }

    @Override
    public ChargerFlaws charger(String chargerId) {
        Dice charger = dice.of("charger").of(chargerId);
        Dice answers = charger.of("answers");
        Rates.Range usual =
                charger.of("slow").comesUp(Rates.SLOW_CHARGERS) ? Rates.SLOW_ANSWER_SECONDS : Rates.ANSWER_SECONDS;
        return new ChargerFlaws(
                command -> {
                    Dice answer = answers.of(command);
                    return answer.seconds(answer.comesUp(Rates.STUCK_ANSWERS) ? Rates.STUCK_ANSWER_SECONDS : usual);
                },
                charger.of("samples").seconds(Rates.SAMPLE_SECONDS),
                charger.of("power").comesUp(Rates.CHARGERS_REPORTING_ONLY_POWER),
                RecurringSpells.of(charger.of("link"), origin, Rates.LINK_DROP, oftener));
    }

    @Override
    public Optional<MeterFlaws.Sent> meter(MeterReading truth) {
        return meter.send(truth);
    }

    @Override
    public Mains mains() {
        return mains;
    }

    private static int phases(Dice own) {
        if (own.comesUp(Rates.CARS_ON_ONE_PHASE)) {
            return 1;
        }
        return own.comesUp(Rates.CARS_ON_ONE_PHASE + Rates.CARS_ON_TWO_PHASES) ? 2 : 3;
    }
}
