package dev.highwater.optimizer.track;

import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.grid.Wiring;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Draw;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.MeterState;
import dev.highwater.optimizer.state.SiteMemory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Applies a meter reading, taking the chargers out of it where they are behind the meter. */
public final class MeterTracker {
    private MeterTracker() {}

    /** Throws {@link IllegalArgumentException} when the reading is far beyond the site's limit. */
    public static void apply(Site site, Wiring wiring, SiteMemory memory, MeterReading reading, Instant now) {
        if (Math.abs(reading.powerKw()) > 10 * site.limitKw()) {
            throw new IllegalArgumentException("powerKw is %s, over ten times the site's limit of %s kW; is it in W?"
                    .formatted(reading.powerKw(), site.limitKw()));
        }
        MeterState last = memory.meter();
        if (last != null && ReadingOrder.isLate(reading.deviceTime(), last.deviceTime())) {
            return;
        }
        boolean includesChargers = site.meter() != null && site.meter().includesChargers();
        double buildingKw = reading.powerKw() - (includesChargers ? memory.chargingKw(now) : 0);
        List<Double> lineAmps =
                includesChargers ? withoutChargers(reading.lineAmps(), wiring, memory, now) : reading.lineAmps();
        Double ambientCelsius =
                reading.ambientCelsius() != null || last == null ? reading.ambientCelsius() : last.ambientCelsius();
        // The first reading is the best guess for the part of the window that came before it.
        MeterState accrued = last == null ? null : last.accruedTo(now);
        double windowKwh =
                accrued == null ? buildingKw * Hours.between(memory.ledger().windowStart(), now) : accrued.windowKwh();
        memory.put(new MeterState(
                now,
                ReadingOrder.toRemember(reading.deviceTime(), now),
                buildingKw,
                lineAmps,
                Objects.requireNonNullElse(reading.solarKw(), 0.0),
                ambientCelsius,
                now,
                windowKwh,
                accrued == null ? 0 : accrued.windowSolarKwh()));
    }

    /** A charger of unknown wiring is left in, which errs on the safe side. */
    private static List<Double> withoutChargers(List<Double> measured, Wiring wiring, SiteMemory memory, Instant now) {
        List<Double> amps = new ArrayList<>(measured);
        for (ConnectorState connector : memory.connectors()) {
            Charger charger = wiring.socket(connector.id()).charger();
            Draw draw = connector.draw();
            int loaded = draw.kwAt(now) == 0
                    ? 0
                    : charger.phases() == 1 ? charger.lines().size() : draw.phases(charger);
            for (int line :
                    charger.lines().subList(0, Math.min(loaded, charger.lines().size()))) {
                if (line <= amps.size()) {
                    amps.set(line - 1, amps.get(line - 1) - draw.amps());
                }
            }
        }
        return List.copyOf(amps);
    }
}
