package dev.highwater.simulator.field;

import java.time.Instant;
import java.util.Arrays;

/** The times at which one trouble comes and goes. */
public interface Spells {
    Spells NEVER = of();

    /** The spell that is on at this moment, or else the next; one at the end of time when there is none. */
    Spell from(Instant time);

    /** Just these, given in order. */
    static Spells of(Spell... spells) {
        return time -> Arrays.stream(spells)
                .filter(spell -> spell.end().isAfter(time))
                .findFirst()
                .orElse(new Spell(Instant.MAX, Instant.MAX));
    }

    default boolean cover(Instant time) {
        return from(time).covers(time);
    }

    /** When one next starts or ends. */
    default Instant nextEdge(Instant after) {
        Spell spell = from(after);
        return spell.covers(after) ? spell.end() : spell.start();
    }
}
