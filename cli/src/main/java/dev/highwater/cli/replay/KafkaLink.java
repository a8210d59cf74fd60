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
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reaches a site's controller through the real input topics, the topology and the setpoints topic. */
public final class KafkaLink implements ControlLink, AutoCloseable {
    private final SiteConfig config;
    private final StampedSender sender;
    private final ReplyReader reader;
    private final Remarks remarks;
    private @Nullable Instant clock;
    private Instant dueAt = Instant.MIN;

    KafkaLink(SiteConfig config, StampedSender sender, ReplyReader reader, Remarks remarks) {
        this.config = config;
        this.sender = sender;
        this.reader = reader;
        this.remarks = remarks;
    }

    @Override
    public Reply exchange(Instant now, List<SiteEvent> events) {
        // With nothing to observe and nothing due, a step does nothing.
        if (events.isEmpty() && now.isBefore(dueAt)) {
            return new Reply(List.of(), dueAt);
        }
        List<Publication<?>> publications = new ArrayList<>();
        if (clock == null) {
            publications.add(new Publication<>(Topics.SITE_CONFIG, config));
        }
        clock = now;
        events.forEach(event -> publications.addAll(InputRecords.of(config.getSiteId(), event)));
        sender.send(publications, List.of(sender.empty(StepReply.STEPS_TOPIC)), now);
        ReplyReader.Answer answer = reader.await(sender.lastSequence());
        StepReply reply = answer.reply();
        if (reply.trouble() != null) {
            throw new IllegalArgumentException(reply.trouble());
        }
        reply.notes().forEach(remarks::add);
        reply.alerts().forEach(remarks::hear);
        dueAt = reply.dueAt();
        return new Reply(answer.setpoints(), dueAt);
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
            sender.send(List.of(), List.of(sender.empty(Topics.SITE_CONFIG.name())), clock);
        }
    }
}
