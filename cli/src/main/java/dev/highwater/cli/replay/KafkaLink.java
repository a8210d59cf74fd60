package dev.highwater.cli.replay;

import dev.highwater.avro.SiteConfig;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.simulator.backtest.Remarks;
import dev.highwater.simulator.replay.ControlLink;
import dev.highwater.streams.topology.StepReply;
import dev.highwater.streams.wire.InputRecords;
import dev.highwater.streams.wire.Publication;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reaches a site's controller through the real input topics, the topology and the setpoints topic. */
public final class KafkaLink implements ControlLink, AutoCloseable {
    /** How a step's trouble begins when the controller threw, rather than refused an event. */
    private static final String FAILURE = "the controller of site ";

    private final SiteConfig config;
    private final StampedSender sender;
    private final ReplyReader reader;
    private final Remarks remarks;
    private @Nullable Instant clock;
    private Instant dueAt = Instant.MIN;
    private boolean told;
    private long lastStep;

    KafkaLink(SiteConfig config, StampedSender sender, ReplyReader reader, Remarks remarks) {
        this.config = config;
        this.sender = sender;
        this.reader = reader;
        this.remarks = remarks;
    }

    @Override
    public void tell(Instant at, SiteEvent event) {
        moveClock(at);
        told = true;
        InputRecords.of(config.getSiteId(), event).forEach(publication -> sender.send(publication, at));
    }

    @Override
    public Reply step(Instant now) {
        // With nothing to observe and nothing due, a step does nothing.
        if (!told && now.isBefore(dueAt)) {
            return new Reply(List.of(), dueAt, null);
        }
        sendStep(now);
        return awaitSteps();
    }

    /** Does not wait. */
    void sendStep(Instant now) {
        moveClock(now);
        told = false;
        lastStep = sender.sendEmpty(StepReply.STEPS_TOPIC, now);
    }

    /** The setpoints and the first refusal of all the steps not yet waited for. */
    Reply awaitSteps() {
        sender.flush();
        ReplyReader.Answer answer = reader.await(lastStep);
        String refusal = null;
        for (StepReply reply : answer.replies()) {
            if (reply.trouble() != null && reply.trouble().startsWith(FAILURE)) {
                throw new IllegalArgumentException(reply.trouble());
            }
            refusal = refusal != null ? refusal : reply.trouble();
            reply.notes().forEach(remarks::add);
            reply.alerts().forEach(remarks::hear);
            dueAt = reply.dueAt();
        }
        return new Reply(answer.setpoints(), dueAt, refusal);
    }

    /** Ends the replay, and leaves the site to be looked at. */
    public void detach() {
        reader.close();
    }

    /** Ends the replay, and removes the site. */
    @Override
    public void close() {
        detach();
        if (clock != null) {
            sender.sendEmpty(Topics.SITE_CONFIG.name(), clock);
            sender.flush();
        }
    }

    /** The site's configuration goes ahead of all else. */
    private void moveClock(Instant now) {
        if (clock == null) {
            sender.send(new Publication<>(Topics.SITE_CONFIG, config), now);
        }
        clock = now;
    }
}
