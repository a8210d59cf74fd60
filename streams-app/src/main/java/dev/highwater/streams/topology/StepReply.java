package dev.highwater.streams.topology;

import dev.highwater.optimizer.output.Alert;
import dev.highwater.streams.format.StoredFormat;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a replay's step. Steps and replies have topics of their own, keyed by site, which only a replay makes.
 *
 * @param setpoints how many the step published
 * @param notes those of a plan that the step made
 * @param trouble why an event since the last step was refused, or the step failed
 */
public record StepReply(
        long sequence,
        int setpoints,
        Instant dueAt,
        List<Alert> alerts,
        List<String> notes,
        @Nullable String trouble) {
    public static final String STEPS_TOPIC = "replay-steps";
    public static final String REPLIES_TOPIC = "replay-replies";
    public static final StoredFormat<StepReply> FORMAT = new StoredFormat<>(StepReply.class);
}
