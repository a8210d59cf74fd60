package dev.highwater.simulator.field;

import java.time.Instant;

/** One spell in each period, counted from {@code origin}. It takes at most half of its period. */
record RecurringSpells(Dice dice, Instant origin, long periodSeconds, Rates.Range seconds) implements Spells {
    static Spells of(Dice dice, Instant origin, Rates.Recurring trouble, double oftener) {
        return new RecurringSpells(
                dice, origin, Math.max(2, Math.round(trouble.period().toSeconds() / oftener)), trouble.seconds());
    }

    @Override
    public Spell from(Instant time) {
        long period = Math.floorDiv(time.getEpochSecond() - origin.getEpochSecond(), periodSeconds);
        Spell spell = in(period);
        return spell.end().isAfter(time) ? spell : in(period + 1);
    }

    private Spell in(long period) {
        Dice own = dice.of(period);
        long length = Math.min(own.of(1).seconds(seconds).toSeconds(), periodSeconds / 2);
        long wait = (long) (own.of(2).share() * (periodSeconds - length));
        Instant start = Instant.ofEpochSecond(origin.getEpochSecond() + period * periodSeconds + wait);
        return new Spell(start, start.plusSeconds(length));
    }
}
