package dev.highwater.cli.replay;

import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.schemas.client.ClusterException;
import dev.highwater.simulator.replay.ControlLink;
import dev.highwater.simulator.replay.InProcessLink;
import java.time.Instant;
import java.util.List;

/**
 * A link through Kafka for replays with a reading every second, where a round trip for each would take hours.
 *
 * <p>A twin of the controller in this process says which steps are due, and which will issue setpoints. All events and
 * due steps go through Kafka, but only those with setpoints are waited for. The replay obeys the setpoints that Kafka
 * returns, and ends with an error if they ever differ from the twin's.
 */
final class PipelinedLink implements ControlLink, AutoCloseable {
    private static final int MOST_STEPS_AHEAD = 200;

    private final KafkaLink kafka;
    private final InProcessLink twin;
    private int stepsAhead;
    private Reply expected = new Reply(List.of(), Instant.MIN, null);
    private Instant steppedAt = Instant.MIN;

    PipelinedLink(KafkaLink kafka, InProcessLink twin) {
        this.kafka = kafka;
        this.twin = twin;
    }

    @Override
    public void tell(Instant at, SiteEvent event) {
        twin.tell(at, event);
        kafka.tell(at, event);
    }

    @Override
    public Reply step(Instant now) {
        if (!twin.isDue(now)) {
            return twin.step(now);
        }
        expected = twin.step(now);
        steppedAt = now;
        kafka.sendStep(now);
        if (++stepsAhead < MOST_STEPS_AHEAD && expected.setpoints().isEmpty()) {
            return expected;
        }
        Reply reply = catchUp();
        return new Reply(reply.setpoints(), reply.dueAt(), expected.refusal());
    }

    @Override
    public void close() {
        try (kafka) {
            if (stepsAhead > 0) {
                catchUp();
            }
        }
    }

    private Reply catchUp() {
        stepsAhead = 0;
        Reply reply = kafka.awaitSteps();
        if (!reply.setpoints().equals(expected.setpoints()) || !reply.dueAt().equals(expected.dueAt())) {
            throw new ClusterException(
                    "by %s the controller behind Kafka had decided %s, but the one in this process %s"
                            .formatted(steppedAt, reply, expected));
        }
        return reply;
    }
}
