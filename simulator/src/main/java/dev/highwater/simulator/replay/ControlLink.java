package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.output.Setpoint;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The way to one site's controller, in this process or through Kafka. Times are those of the site's clock. */
public interface ControlLink {

    /**
     * The setpoints of one step, and when the controller next wants one.
     *
     * @param refusal why it refused an event since the last step, for the first that it did
     */
    record Reply(
            List<Setpoint> setpoints,
            Instant dueAt,
            @Nullable String refusal) {}

    /** Has the controller observe an event. This waits for no answer, so it is cheap on any route. */
    void tell(Instant at, SiteEvent event);

    /** Has the controller decide, after all that it was told. */
    Reply step(Instant now);
}
