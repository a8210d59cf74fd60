package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.simulator.audit.Flow;
import dev.highwater.simulator.field.Flaws;
import dev.highwater.simulator.field.Load;
import dev.highwater.simulator.field.MeterFlaws;
import dev.highwater.simulator.field.SiteMeter;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Plays a scenario against a controller, with cars, chargers, a meter and mains that have flaws. */
public final class FieldReplay {
    /**
     * What every car drew, by departure and then by time: as it is billed, and as the wiring carried it.
     *
     * @param refusals why the controller refused events, which the replay then goes on without
     */
    public record Result(List<PowerRow> rows, List<Flow> flows, List<String> refusals) {}

    private final Scenario scenario;
    private final Flaws flaws;
    private final Agenda agenda;
    private final ControlLink link;
    private final SiteMeter meter;
    private final Deque<BuildingSpan> building;
    private final Map<ConnectorId, FieldPort> ports = new TreeMap<>();
    private final Result result = new Result(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    private Instant stepAt;

    private FieldReplay(Scenario scenario, Flaws flaws, ControlLink link) {
        this.scenario = scenario;
        this.flaws = flaws;
        agenda = new Agenda(scenario.start());
        this.link = link;
        stepAt = scenario.start();
        meter = new SiteMeter(scenario.site(), flaws);
        building = new ArrayDeque<>(scenario.building());
    }

    /** {@code progress} is told each moment at which the controller may decide. */
    public static Result run(Scenario scenario, Flaws flaws, ControlLink link, Consumer<Instant> progress) {
        FieldReplay replay = new FieldReplay(scenario, flaws, link);
        replay.stage();
        Instant last = scenario.lastMoment();
        do {
            replay.agenda.advance(Agenda.earlier(replay.stepAt, last));
            if (!replay.agenda.now().isBefore(replay.stepAt)) {
                progress.accept(replay.agenda.now());
                replay.decide();
            }
        } while (replay.agenda.now().isBefore(last));
        return replay.result;
    }

    private void stage() {
        scenario.news().forEach(news -> agenda.at(news.at(), () -> tell(news.event())));
        for (Charger charger : scenario.site().chargers()) {
            for (int number = 1; number <= charger.connectors(); number++) {
                port(new ConnectorId(charger.id(), number));
            }
        }
        // In order of arrival, so a car has left before the next takes its place at the same moment.
        for (Visit visit : scenario.visits()) {
            if (visit.departure().isAfter(visit.arrival())) {
                FieldPort port = port(visit.connector());
                agenda.at(visit.arrival(), () -> port.plugIn(visit));
                agenda.at(visit.departure(), () -> record(port.unplug()));
            }
        }
        agenda.at(scenario.start(), this::readMeter);
    }

    private FieldPort port(ConnectorId id) {
        return ports.computeIfAbsent(id, key -> {
            FieldPort port = new FieldPort(id, scenario.site().charger(id.chargerId()), flaws, agenda, this::tell);
            agenda.at(scenario.start(), port.line()::connect);
            return port;
        });
    }

    /** As when it runs live, the controller may act on any event at once. */
    private void tell(SiteEvent event) {
        link.tell(agenda.now(), event);
        stepAt = agenda.now();
    }

    private void decide() {
        Instant now = agenda.now();
        ControlLink.Reply reply = link.step(now);
        stepAt = reply.dueAt().isAfter(now) ? reply.dueAt() : now.plusSeconds(1);
        if (reply.refusal() != null) {
            result.refusals().add(reply.refusal());
        }
        for (Setpoint setpoint : reply.setpoints()) {
            Objects.requireNonNull(ports.get(setpoint.connector())).line().command(setpoint);
        }
    }

    private void record(FieldCar car) {
        result.rows().addAll(car.rows());
        result.flows().addAll(car.flows());
    }

    private void readMeter() {
        Instant now = agenda.now();
        while (!building.isEmpty() && !building.getFirst().end().isAfter(now)) {
            building.removeFirst();
        }
        BuildingSpan span = building.peekFirst();
        if (span == null) {
            return;
        }
        if (!span.start().isAfter(now)) {
            meter.measure(now, span.kw(), charging(), span.solarKw(), span.ambientCelsius())
                    .ifPresent(sent -> agenda.at(sent.arrival(), () -> tell(sent.reading())));
        }
        agenda.after(MeterFlaws.INTERVAL, this::readMeter);
    }

    private Load charging() {
        Load sum = Load.NONE;
        for (FieldPort port : ports.values()) {
            sum = sum.plus(port.load());
        }
        return sum;
    }
}
