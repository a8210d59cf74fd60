package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.output.Setpoint;
import java.time.Instant;
import java.util.List;

/** The way to one site's controller, in this process or through Kafka. */
public interface ControlLink {

    /** The setpoints of one step, and when the controller next wants one. */
    record Reply(List<Setpoint> setpoints, Instant dueAt) {}

    /** Has the controller observe the events in order at this moment of the site's clock, and then take a step. */
    Reply exchange(Instant now, List<SiteEvent> events);
}
