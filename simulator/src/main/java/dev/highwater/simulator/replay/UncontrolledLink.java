package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Reason;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** No controller: every car gets its charger's maximum as it plugs in, whatever the site can bear. */
public final class UncontrolledLink implements ControlLink {
    private final Site site;

    public UncontrolledLink(Site site) {
        this.site = site;
    }

    @Override
    public Reply exchange(Instant now, List<SiteEvent> events) {
        List<Setpoint> setpoints = new ArrayList<>();
        for (SiteEvent event : events) {
            if (event instanceof Telemetry reading && reading.status() == Telemetry.Status.PLUGGED_IN) {
                Charger charger = site.charger(reading.connector().chargerId());
                setpoints.add(new Setpoint(
                        reading.connector(),
                        0,
                        reading.sessionId(),
                        charger.maxAmps(),
                        charger.maxKw(),
                        now,
                        now,
                        charger.maxAmps(),
                        Reason.CHARGER_MAXIMUM,
                        null,
                        null));
            }
        }
        return new Reply(setpoints, Instant.MAX);
    }
}
