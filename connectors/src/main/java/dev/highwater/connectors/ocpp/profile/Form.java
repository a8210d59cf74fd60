package dev.highwater.connectors.ocpp.profile;

import dev.highwater.avro.OcppProfileForm;
import dev.highwater.connectors.ocpp.meter.DirectCurrent;
import dev.highwater.connectors.ocpp.quirk.Quirks;
import dev.highwater.connectors.ocpp.session.Station;
import java.util.List;
import java.util.stream.IntStream;

/** One of the ways to word the same limit. Chargers differ in which they accept. */
record Form(boolean watts, boolean numberPhases, boolean relative) {
    /** Among those equally far from a refused form, the ones that lose least come first. */
    static final List<Form> ALL = IntStream.range(0, 8)
            .mapToObj(bits -> new Form((bits & 2) != 0, (bits & 1) == 0, (bits & 4) != 0))
            .toList();

    /** What the charger's quirks and settings call for. */
    static Form preferred(Station station) {
        Quirks quirks = station.quirks();
        // A DC charger would apply a limit in amps to the battery.
        boolean watts = station.stored().getWattsOnly()
                || (Boolean.TRUE.equals(station.stored().getTakesWatts()) && DirectCurrent.byRating(station.config()));
        return new Form(
                quirks.unit() == null ? watts : quirks.unit() == Quirks.Unit.WATTS,
                !quirks.omitNumberPhases(),
                !quirks.absolute());
    }

    static Form of(OcppProfileForm stored) {
        return new Form(stored.getWatts(), stored.getNumberPhases(), stored.getRelative());
    }

    /** What a quirk lays down is never varied: the charger may accept, and then ignore, the other. */
    boolean allowedBy(Quirks quirks) {
        return (quirks.unit() == null || watts == (quirks.unit() == Quirks.Unit.WATTS))
                && !(numberPhases && quirks.omitNumberPhases())
                && (quirks.kind() == null || relative != quirks.absolute());
    }

    Form otherKind() {
        return new Form(watts, numberPhases, !relative);
    }

    int differencesFrom(Form other) {
        return (watts != other.watts ? 1 : 0)
                + (numberPhases != other.numberPhases ? 1 : 0)
                + (relative != other.relative ? 1 : 0);
    }
}
