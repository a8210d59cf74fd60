package dev.highwater.simulator.field;

import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.site.Site;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** What a site's meter makes of the truth. Each reading's fate follows from its time alone. */
public final class MeterFlaws {
    /** How often the meter measures. */
    public static final Duration INTERVAL = Rates.METER_INTERVAL;

    /** A reading, and when it gets to Highwater if none is ahead of it. */
    public record Sent(Instant arrival, MeterReading reading) {}

    private final Dice dice;
    private final Instant origin;
    private final double limitKw;
    private final Duration usualLag;
    private final Spells backlogs;
    private final Spells deaths;
    private final Spells spikes;
    private final Spells wrongClocks;

    MeterFlaws(Dice dice, Instant origin, double oftener, double limitKw) {
        this.dice = dice;
        this.origin = origin;
        this.limitKw = limitKw;
        usualLag = dice.of("lag").seconds(Rates.METER_LAG_SECONDS);
        backlogs = RecurringSpells.of(dice.of("backlog"), origin, Rates.METER_BACKLOG, oftener);
        deaths = RecurringSpells.of(dice.of("death"), origin, Rates.METER_DEATH, oftener);
        wrongClocks = RecurringSpells.of(dice.of("clock"), origin, Rates.WRONG_CLOCK, oftener);
        Rates.Range oneReading = new Rates.Range((double) INTERVAL.toSeconds(), (double) INTERVAL.toSeconds());
        spikes = RecurringSpells.of(
                dice.of("spike"), origin, new Rates.Recurring(Rates.METER_SPIKE_PERIOD, oneReading), oftener);
    }

    /** Empty while the meter is dead. {@code truth} carries the true time of the measurement. */
    public Optional<Sent> send(MeterReading truth) {
        Instant now = truth.deviceTime();
        if (deaths.cover(now)) {
            return Optional.empty();
        }
        Duration lag = backlogs.cover(now) ? diceOf(backlogs, now).seconds(Rates.BACKLOG_LAG_SECONDS) : usualLag;
        return Optional.of(new Sent(
                now.plus(lag),
                new MeterReading(
                        wrongClocks.cover(now) ? now.plus(clockError(diceOf(wrongClocks, now))) : now,
                        spikes.cover(now) ? spikeKw(diceOf(spikes, now)) : truth.powerKw(),
                        truth.lineAmps(),
                        truth.solarKw(),
                        truth.ambientCelsius())));
    }

    private static Duration clockError(Dice own) {
        return own.seconds(Rates.CLOCK_ERROR_SECONDS).multipliedBy(own.comesUp(0.5) ? 1 : -1);
    }

    private double spikeKw(Dice own) {
        return own.comesUp(Rates.SPIKES_TO_ZERO)
                ? 0
                : Math.min(Site.MAX_KW, limitKw * own.skewedWithin(Rates.SPIKE_TIMES_LIMIT));
    }

    /** The same throughout one spell. */
    private Dice diceOf(Spells spells, Instant now) {
        return dice.of(spells.from(now).start().getEpochSecond() - origin.getEpochSecond());
    }
}
