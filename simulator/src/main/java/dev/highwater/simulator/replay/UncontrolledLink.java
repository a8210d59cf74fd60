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

/** No controller: every connector offers its maximum from its first word on, whatever the site can bear. */
public final class UncontrolledLink implements ControlLink {
    private final Site site;
    private final List<Setpoint> setpoints = new ArrayList<>();

    public UncontrolledLink(Site site) {
        this.site = site;
    }

    @Override
    public void tell(Instant at, SiteEvent event) {
        if (event instanceof Telemetry reading
                && (reading.reconnected() || reading.status() == Telemetry.Status.PLUGGED_IN)) {
            Charger charger = site.charger(reading.connector().chargerId());
            setpoints.add(new Setpoint(
                    reading.connector(),
                    0,
                    reading.sessionId(),
                    charger.maxAmps(),
                    charger.maxKw(),
                    at,
                    at,
                    charger.maxAmps(),
                    Reason.CHARGER_MAXIMUM,
                    null,
                    null));
        }
    }

    @Override
    public Reply step(Instant now) {
        Reply reply = new Reply(List.copyOf(setpoints), Instant.MAX, null);
        setpoints.clear();
        return reply;
    }
}
