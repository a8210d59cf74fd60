package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.SiteEvent;
import java.time.Duration;
import java.time.Instant;

/**
 * Passes events to the controller as they happen, and says when it is to decide. Through Kafka each decision costs a
 * round trip, so routine readings share one. That can only make the controller later than it would be live.
 */
final class Inbox {
    private static final Duration WAIT_UNDER_LOAD = Duration.ofSeconds(10);
    private static final Duration WAIT_AT_REST = Duration.ofMinutes(1);

    private final ControlLink link;
    private final Agenda agenda;
    private Instant stepAt;

    Inbox(ControlLink link, Agenda agenda) {
        this.link = link;
        this.agenda = agenda;
        stepAt = agenda.now();
    }

    Instant stepAt() {
        return stepAt;
    }

    /** News, which the controller may act on at once. */
    void tell(SiteEvent event) {
        tell(event, Duration.ZERO);
    }

    void tellRoutine(SiteEvent reading, boolean underLoad) {
        tell(reading, underLoad ? WAIT_UNDER_LOAD : WAIT_AT_REST);
    }

    ControlLink.Reply step() {
        Instant now = agenda.now();
        ControlLink.Reply reply = link.step(now);
        stepAt = reply.dueAt().isAfter(now) ? reply.dueAt() : now.plusSeconds(1);
        return reply;
    }

    private void tell(SiteEvent event, Duration wait) {
        link.tell(agenda.now(), event);
        stepAt = Agenda.earlier(stepAt, agenda.now().plus(wait));
    }
}
