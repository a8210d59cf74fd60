package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.Ack;
import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Meter;
import dev.highwater.optimizer.site.Site;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Plays a scenario against a controller. Time jumps from one happening to the next; chargers answer at once, and
 * report when something changes, a minute after a rise that the car did not follow, and every five minutes. Cars are ideal or taper as the site's pacing says.
 */
public final class Replay {
    private static final Duration TICK = Duration.ofMinutes(5);

    /** A cut, the rise that it allows and their answers take three; more means that the controller is dithering. */
    private static final int MOST_ROUNDS = 20;

    private final Scenario scenario;
    private final ControlLink link;
    private final Deque<Visit> coming;
    private final Deque<Scenario.News> news;
    private final Deque<BuildingSpan> building;
    private final Map<ConnectorId, SimulatedCar> plugged = new TreeMap<>();
    private final Map<ConnectorId, Setpoint> inForce = new HashMap<>();
    private final List<PowerRow> rows = new ArrayList<>();

    private Replay(Scenario scenario, ControlLink link) {
        this.scenario = scenario;
        this.link = link;
        coming = new ArrayDeque<>(scenario.visits());
        news = new ArrayDeque<>(scenario.news());
        building = new ArrayDeque<>(scenario.building());
    }

    /**
     * What every car drew, by departure and then by time.
     *
     * @param progress told each moment before it is played; it may sleep, to slow the replay down
     */
    public static List<PowerRow> run(Scenario scenario, ControlLink link, Consumer<Instant> progress) {
        Replay replay = new Replay(scenario, link);
        Instant last = scenario.lastMoment();
        Instant now = scenario.start();
        while (true) {
            progress.accept(now);
            Instant dueAt = replay.play(now);
            if (!now.isBefore(last)) {
                return replay.rows;
            }
            now = replay.nextMoment(now, dueAt, last);
        }
    }

    private Instant play(Instant now) {
        boolean tick = now.equals(scenario.start()) || now.equals(lastTick(now));
        List<SiteEvent> events = new ArrayList<>();
        while (!news.isEmpty() && !news.getFirst().at().isAfter(now)) {
            events.add(news.removeFirst().event());
        }
        moveCars(now, tick, events);
        plugIn(now, events);
        readMeter(now, tick, events);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            events.forEach(event -> link.tell(now, event));
            ControlLink.Reply reply = link.step(now);
            if (reply.refusal() != null) {
                throw new IllegalArgumentException(reply.refusal());
            }
            if (reply.setpoints().isEmpty()) {
                return reply.dueAt();
            }
            events = obey(reply.setpoints(), now);
        }
        throw new IllegalStateException("the setpoints of %s did not settle at %s"
                .formatted(scenario.site().id(), now));
    }

    private void moveCars(Instant now, boolean tick, List<SiteEvent> events) {
        for (SimulatedCar car : List.copyOf(plugged.values())) {
            if (!car.visit().departure().isAfter(now)) {
                car.follow(0, now);
                events.add(car.reading(Telemetry.Status.AVAILABLE, now));
                rows.addAll(car.rows());
                plugged.remove(car.visit().connector());
            } else if (now.equals(car.fullAt()) || now.equals(car.followUpAt()) || (tick && car.amps() > 0)) {
                car.follow(pilotAmps(car, now), now);
                events.add(car.reading(now));
            }
        }
    }

    private void plugIn(Instant now, List<SiteEvent> events) {
        while (!coming.isEmpty() && !coming.getFirst().arrival().isAfter(now)) {
            Visit visit = coming.removeFirst();
            if (visit.departure().isAfter(now)) {
                Site site = scenario.site();
                SimulatedCar car = new SimulatedCar(
                        visit,
                        site.charger(visit.connector().chargerId()),
                        site.policy().pacing().idealCars());
                if (plugged.put(visit.connector(), car) != null) {
                    throw new IllegalArgumentException(
                            "session %s plugs into %s, which is taken".formatted(visit.id(), visit.connector()));
                }
                events.add(car.reading(Telemetry.Status.PLUGGED_IN, now));
                if (visit.request() != null) {
                    events.add(visit.request());
                }
            }
        }
    }

    private void readMeter(Instant now, boolean tick, List<SiteEvent> events) {
        while (!building.isEmpty() && !building.getFirst().end().isAfter(now)) {
            building.removeFirst();
        }
        BuildingSpan span = building.peekFirst();
        if (span != null && (span.start().equals(now) || (tick && span.start().isBefore(now)))) {
            Meter meter = scenario.site().meter();
            double chargingKw = meter != null && meter.includesChargers()
                    ? plugged.values().stream().mapToDouble(SimulatedCar::kw).sum()
                    : 0;
            events.add(new MeterReading(now, span.kw() + chargingKw, List.of(), span.solarKw(), span.ambientCelsius()));
        }
    }

    private List<SiteEvent> obey(List<Setpoint> setpoints, Instant now) {
        List<SiteEvent> answers = new ArrayList<>();
        for (Setpoint setpoint : setpoints) {
            inForce.put(setpoint.connector(), setpoint);
            answers.add(new Ack(setpoint.connector(), setpoint.sequence(), Ack.Result.ACCEPTED));
            SimulatedCar car = plugged.get(setpoint.connector());
            if (car != null && car.amps() != pilotAmps(car, now)) {
                car.follow(pilotAmps(car, now), now);
                answers.add(car.reading(now));
            }
        }
        return answers;
    }

    private double pilotAmps(SimulatedCar car, Instant now) {
        Setpoint setpoint = inForce.get(car.visit().connector());
        return setpoint == null ? 0 : setpoint.ampsAt(now);
    }

    private Instant nextMoment(Instant now, Instant dueAt, Instant last) {
        List<@Nullable Instant> moments =
                new ArrayList<>(List.of(dueAt, last, lastTick(now).plus(TICK)));
        moments.add(coming.isEmpty() ? null : coming.getFirst().arrival());
        moments.add(news.isEmpty() ? null : news.getFirst().at());
        building.stream().limit(2).forEach(span -> moments.add(span.start()));
        for (SimulatedCar car : plugged.values()) {
            moments.add(car.visit().departure());
            moments.add(car.fullAt());
            moments.add(car.followUpAt());
        }
        return moments.stream()
                .filter(Objects::nonNull)
                .filter(now::isBefore)
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    private Instant lastTick(Instant now) {
        return scenario.site().calendar().floor(now, TICK);
    }
}
