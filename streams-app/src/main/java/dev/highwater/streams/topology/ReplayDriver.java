package dev.highwater.streams.topology;

import dev.highwater.optimizer.control.Planners;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.plan.Proposal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Replay time. Stamped records are put back in their order and observed at their stamps, and a site decides only at a
 * step, on this thread: exactly the calls that a replay in one process makes. That order is kept only in memory, so a
 * replay does not survive a restart.
 */
final class ReplayDriver implements Driver {
    private static final long SNAPSHOT_GAP_MILLIS = 250;

    /** One site's stamped records that came ahead of their turn. */
    private static final class Lane {
        final Map<Long, Envelope> ahead = new HashMap<>();
        long next;

        @Nullable
        String trouble;
    }

    private final TaskSites fleet;
    private final Outlet outlet;
    private final Map<String, Lane> lanes = new HashMap<>();

    ReplayDriver(TaskSites fleet, Outlet outlet) {
        this.fleet = fleet;
        this.outlet = outlet;
    }

    @Override
    public void accept(String key, Envelope envelope, Instant arrival, Instant now) {
        if (envelope.stamp() == null || key.equals(Envelope.EVERYWHERE)) {
            fleet.handle(key, envelope, arrival, now, ReplayDriver::deliverLive);
            return;
        }
        Lane lane = lanes.computeIfAbsent(key, id -> new Lane());
        lane.ahead.put(envelope.stamp().sequence(), envelope);
        for (Envelope due = lane.ahead.remove(lane.next); due != null; due = lane.ahead.remove(lane.next)) {
            Instant time = Objects.requireNonNull(due.stamp()).time();
            if (due.payload() instanceof Envelope.Step) {
                step(key, lane, time);
            } else {
                String trouble = fleet.handle(key, due, time, time, ReplayDriver::deliver);
                lane.trouble = lane.trouble == null ? trouble : lane.trouble;
            }
            lane.next++;
        }
    }

    @Override
    public void tick(Instant now) {
        for (HostedSite site : fleet.sites()) {
            Agenda agenda = site.agenda();
            if (agenda.news != Agenda.News.NONE
                    && agenda.clock.isAfter(Instant.EPOCH)
                    && now.toEpochMilli() - agenda.snapshotAtMillis >= SNAPSHOT_GAP_MILLIS) {
                site.publishSnapshot();
                agenda.news = Agenda.News.NONE;
                agenda.snapshotAtMillis = now.toEpochMilli();
            }
        }
    }

    private void step(String siteId, Lane lane, Instant time) {
        HostedSite site = fleet.site(siteId);
        StepReply reply = site != null
                ? step(site, lane, time)
                : new StepReply(
                        lane.next,
                        0,
                        time,
                        List.of(),
                        List.of(),
                        Objects.requireNonNullElse(lane.trouble, "the site has no configuration"));
        lane.trouble = null;
        outlet.send(StepReply.REPLIES_TOPIC, siteId, StepReply.FORMAT.encode(reply));
        outlet.commitSoon();
    }

    private static StepReply step(HostedSite site, Lane lane, Instant time) {
        List<String> notes = new ArrayList<>();
        Planner noting = problem -> {
            Proposal proposal = Planners.of(problem.site().policy().algorithm()).plan(problem);
            notes.addAll(proposal.notes());
            return proposal;
        };
        HostedSite.Outcome outcome = site.decide(time, (controller, outputs) -> controller.step(noting, time, outputs));
        site.agenda().moveClock(time);
        site.agenda().note(Agenda.News.DECISIONS);
        return new StepReply(
                lane.next,
                outcome.setpoints(),
                Collections.min(List.of(site.planDueAt(), site.allocationDueAt())),
                outcome.outputs().stream()
                        .filter(Alert.class::isInstance)
                        .map(Alert.class::cast)
                        .toList(),
                notes,
                lane.trouble != null ? lane.trouble : outcome.trouble());
    }

    private static @Nullable String deliver(HostedSite site, SiteEvent event, @Nullable Origin origin, Instant time) {
        return site.observe(event, () -> time, time).trouble();
    }

    /** Whoever sends into a running replay means its present by "now", so the record's times move there. */
    private static @Nullable String deliverLive(
            HostedSite site, SiteEvent event, @Nullable Origin origin, Instant arrival) {
        Instant clock = site.agenda().clock;
        if (clock.equals(Instant.EPOCH)) {
            return "the site's replay has not begun";
        }
        site.agenda().note(Agenda.News.COMMANDS);
        try {
            return deliver(site, LiveEvents.moved(event, arrival, clock), origin, clock);
        } catch (IllegalArgumentException e) {
            return Failures.describe(e);
        }
    }
}
