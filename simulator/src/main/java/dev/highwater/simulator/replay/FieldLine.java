package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.Ack;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.simulator.field.ChargerFlaws;
import dev.highwater.simulator.field.Spell;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The link and the gateway between one connector and the controller. It carries one setpoint at a time. */
final class FieldLine {
    private static final Duration ANSWER_WITHIN = Duration.ofSeconds(15);

    /** Every other drop closes no socket, and shows only when pings go unanswered. */
    private static final Duration PINGS_MISSED = Duration.ofSeconds(90);

    private final FieldPort port;
    private final ChargerFlaws flaws;
    private final Agenda agenda;
    private final Consumer<SiteEvent> controller;
    private final List<SiteEvent> backlog = new ArrayList<>();
    private boolean up = true;
    private boolean knownDown;
    private long commands;
    private @Nullable Setpoint latest;
    private @Nullable Setpoint underWay;

    FieldLine(FieldPort port, ChargerFlaws flaws, Agenda agenda, Consumer<SiteEvent> controller) {
        this.port = port;
        this.flaws = flaws;
        this.agenda = agenda;
        this.controller = controller;
    }

    /** The first contact. A drop that would be on at this moment is skipped. */
    void connect() {
        controller.accept(port.connected());
        Spell first = flaws.linkDrops().from(agenda.now());
        expect(first.covers(agenda.now()) ? flaws.linkDrops().from(first.end()) : first);
    }

    boolean isUp() {
        return up;
    }

    /** Lost while the link is down. */
    void send(Telemetry reading) {
        if (up) {
            controller.accept(reading);
        }
    }

    /** Kept while the link is down. */
    void sendSurely(SiteEvent event) {
        if (up) {
            controller.accept(event);
        } else {
            backlog.add(event);
        }
    }

    void command(Setpoint setpoint) {
        latest = setpoint;
        if (underWay == null && !knownDown) {
            transmit(setpoint);
        }
    }

    /** A setpoint takes effect halfway to its answer. */
    private void transmit(Setpoint setpoint) {
        underWay = setpoint;
        long command = ++commands;
        Duration delay = flaws.answerDelay().apply(command - 1);
        if (up) {
            step(command, Duration.ofSeconds((delay.toSeconds() + 1) / 2), () -> port.obey(setpoint));
            step(command, delay, () -> accepted(setpoint));
        }
        if (!up || delay.compareTo(ANSWER_WITHIN) > 0) {
            step(command, ANSWER_WITHIN, () -> answer(setpoint, Ack.Result.NO_ANSWER));
        }
    }

    /** Happens unless the link has come or gone by then. */
    private void step(long command, Duration wait, Runnable action) {
        agenda.after(wait, () -> {
            if (command == commands) {
                action.run();
            }
        });
    }

    private void accepted(Setpoint setpoint) {
        underWay = null;
        answer(setpoint, Ack.Result.ACCEPTED);
        if (latest != null && !latest.equals(setpoint)) {
            transmit(latest);
        }
    }

    private void answer(Setpoint setpoint, Ack.Result result) {
        controller.accept(new Ack(setpoint.connector(), setpoint.sequence(), result));
    }

    private void expect(Spell drop) {
        agenda.at(drop.start(), () -> {
            up = false;
            abandon();
            port.review();
            Duration unseen = drop.start().getEpochSecond() % 2 == 0 ? Duration.ZERO : PINGS_MISSED;
            if (drop.covers(drop.start().plus(unseen))) {
                agenda.after(unseen, () -> {
                    knownDown = true;
                    controller.accept(port.offline(drop.start()));
                });
            }
            agenda.at(drop.end(), this::reconnect);
        });
    }

    private void reconnect() {
        up = true;
        knownDown = false;
        abandon();
        backlog.forEach(controller);
        backlog.clear();
        port.review();
        controller.accept(port.connected());
        if (latest != null) {
            transmit(latest);
        }
        expect(flaws.linkDrops().from(agenda.now()));
    }

    private void abandon() {
        commands++;
        if (underWay != null) {
            answer(underWay, Ack.Result.NO_ANSWER);
            underWay = null;
        }
    }
}
