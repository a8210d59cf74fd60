package dev.highwater.simulator.replay;

import dev.highwater.optimizer.control.Planners;
import dev.highwater.optimizer.control.SiteController;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.output.LotSnapshot;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Calls a controller directly. */
public final class InProcessLink implements ControlLink {
    private final SiteController controller;
    private final Planner planner;
    private final Consumer<Output> listener;
    private final List<Output> outputs = new ArrayList<>();
    private @Nullable String refusal;

    public InProcessLink(Site site, Consumer<Output> listener) {
        this(site, Planners.of(site.policy().algorithm()), listener);
    }

    public InProcessLink(Site site, Planner planner, Consumer<Output> listener) {
        controller = new SiteController(site, List.of());
        this.planner = planner;
        this.listener = listener;
    }

    public LotSnapshot snapshot() {
        return controller.snapshot();
    }

    /** False when a step would do nothing. */
    public boolean isDue(Instant now) {
        return !now.isBefore(controller.dueAt());
    }

    @Override
    public void tell(Instant at, SiteEvent event) {
        try {
            controller.observe(event, at, outputs);
        } catch (IllegalArgumentException refused) {
            refusal = refusal != null ? refusal : Objects.requireNonNullElse(refused.getMessage(), refused.toString());
        }
    }

    @Override
    public Reply step(Instant now) {
        controller.step(planner, now, outputs);
        outputs.forEach(listener);
        Reply reply = new Reply(
                outputs.stream()
                        .filter(Setpoint.class::isInstance)
                        .map(Setpoint.class::cast)
                        .toList(),
                controller.dueAt(),
                refusal);
        outputs.clear();
        refusal = null;
        return reply;
    }
}
