package dev.highwater.optimizer.allocate;

import dev.highwater.optimizer.grid.Bound;
import dev.highwater.optimizer.grid.Room;
import dev.highwater.optimizer.output.Reason;
import dev.highwater.optimizer.safety.Lease;
import dev.highwater.optimizer.safety.Port;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.Pacing;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Order;
import dev.highwater.optimizer.state.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Hands out current in rounds, the most pressing claims first. Every round keeps to the room; only the later ones,
 * which serve the bill, keep to the budget too.
 */
public final class Allocator {
    /** Offered above what a car takes, so that it can show when it wants more. */
    public static final double PROBE_AMPS = 2;

    /** When there is not a minimum for all, a car that has waited this long gets the next turn. */
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(45);

    /** How long a car that takes nothing is left at zero before it is offered current again. */
    private static final Duration REST = Duration.ofMinutes(30);

    private final Pacing pacing;
    private final Instant now;
    private final Room room;
    private final Budget budget;
    private double budgetKw;

    private Allocator(Pacing pacing, Instant now, Room room, Budget budget) {
        this.pacing = pacing;
        this.now = now;
        this.room = room.copy();
        this.budget = budget;
        budgetKw = budget.kw();
    }

    /** A target for every port, the highest ranked cars first. */
    public static List<Target> allocate(
            List<Port> ports, List<Order> orders, Room room, Budget budget, Pacing pacing, Lease lease) {
        return new Allocator(pacing, lease.now(), room, budget).run(ports, orders, lease);
    }

    private List<Target> run(List<Port> ports, List<Order> orders, Lease lease) {
        Map<ConnectorId, Order> byConnector = new HashMap<>();
        orders.forEach(order -> byConnector.put(order.connector(), order));
        List<Target> targets = new ArrayList<>(ports.size());
        List<Seat> hungry = new ArrayList<>();
        List<Seat> sated = new ArrayList<>();
        for (Port port : ports) {
            double fixedAmps = port.fixedAmps(lease);
            room.take(port.socket(), fixedAmps);
            Session session = port.state().session();
            if (session == null) {
                targets.add(new Target(port, 0, Bound.of(Reason.IDLE)));
            } else if (!port.state().online() || port.state().disobeys()) {
                // Asking for no more than the fallback lets what it has borrowed lapse.
                budgetKw -= port.state().draw().kwAt(now);
                targets.add(new Target(
                        port,
                        Math.min(port.state().grants().limitAmps(), port.fallbackAmps()),
                        Bound.of(Reason.AWAITING_CONFIRMATION)));
            } else {
                Order order = byConnector.get(port.state().id());
                Seat seat = new Seat(
                        port,
                        session,
                        order != null && order.sessionId().equals(session.id()) ? order : null,
                        fixedAmps,
                        pacing.idealCars());
                budgetKw -= drawKw(seat, 0);
                (session.appetite().hungry() ? hungry : sated).add(seat);
            }
        }
        hungry.sort(Comparator.comparingDouble(Seat::rank).reversed());

        keepRunningCarsOn(hungry);
        serveClaims(hungry);
        followPlan(hungry);
        shareEvenly(hungry.stream()
                .filter(seat -> seat.order == null && seat.amps > 0)
                .toList());
        handOnSpare(hungry);
        offerLeftovers(hungry, sated);
        Stream.concat(hungry.stream(), sated.stream())
                .forEach(seat -> targets.add(new Target(seat.port, seat.amps, explain(seat))));
        return targets;
    }

    /** Some cars never wake after a few pauses, and none likes a stop just after a start. */
    private void keepRunningCarsOn(List<Seat> seats) {
        for (Seat seat : seats) {
            int pausesLeft = pacing.maxPauses() - seat.session.turns().pauses();
            if (seat.running() && (pausesLeft <= 0 || !seat.hasWaited(pacing.minimumOn(), now))) {
                keepOn(seat);
            }
        }
    }

    /** Boosts, turns, the energy owed to every driver, and cars that no plan knows of. */
    private void serveClaims(List<Seat> seats) {
        for (Seat seat : seats) {
            if (seat.session.wish().boost()) {
                raise(seat, seat.usableAmps, false);
            }
        }
        if (!fitsMinimumForAll(seats)) {
            seats.stream()
                    .filter(seat -> !seat.running() && wantsCurrent(seat) && seat.hasWaited(LONGEST_WAIT, now))
                    .sorted(Comparator.comparing(seat -> seat.session.turns().since()))
                    .forEach(seat -> raise(seat, seat.minAmps, true));
        }
        for (Seat seat : seats) {
            if (seat.order == null) {
                raise(seat, Math.max(seat.minAmps, 1), false);
            } else if (seat.order.owedKw() > 1e-6) {
                double owedAmps = seat.order.owedKw() / seat.kwPerAmp;
                raise(seat, pacing.idealCars() ? owedAmps : Math.max(seat.minAmps, Math.ceil(owedAmps - 1e-6)), false);
            }
        }
    }

    private void followPlan(List<Seat> seats) {
        for (Seat seat : seats) {
            double plannedAmps = seat.order == null ? 0 : seat.order.kw() / seat.kwPerAmp;
            if (pacing.idealCars()) {
                raise(seat, plannedAmps, true);
            } else if (plannedAmps >= seat.minAmps / (seat.running() ? 6 : 2)
                    || (plannedAmps > 0.01 && seat.order != null && seat.order.leavesAt() != null)) {
                raise(seat, Math.max(seat.minAmps, Math.rint(plannedAmps)), true);
            }
        }
    }

    private void shareEvenly(List<Seat> seats) {
        List<Seat> rising = new ArrayList<>(seats);
        while (!rising.isEmpty()) {
            rising.removeIf(seat -> !raise(seat, seat.amps + Math.ceil(seat.usableAmps / 64), true));
        }
    }

    /** The next car in line keeps its minimum if it is running: pausing it would often leave scraps too small to use. */
    private void handOnSpare(List<Seat> seats) {
        List<Seat> eager = seats.stream()
                .filter(seat -> seat.order != null && seat.order.takesSpare())
                .toList();
        for (int i = 0; i < eager.size(); i++) {
            raise(eager.get(i), eager.get(i).minAmps, true);
            if (i + 1 < eager.size() && eager.get(i + 1).running() && eager.get(i).amps > 0) {
                raise(eager.get(i + 1), eager.get(i + 1).minAmps, true);
            }
            raise(eager.get(i), eager.get(i).usableAmps, true);
        }
    }

    /** What nobody wants costs nothing to offer, and shows when a car's appetite returns. */
    private void offerLeftovers(List<Seat> hungry, List<Seat> sated) {
        for (Seat seat : hungry) {
            double probeKw = drawKw(seat, seat.usableAmps + PROBE_AMPS) - drawKw(seat, seat.amps);
            if (seat.amps >= seat.usableAmps && probeKw <= Math.max(0, budgetKw)) {
                grant(seat, Math.min(seat.usableAmps + PROBE_AMPS, fittingAmps(seat)));
            }
        }
        for (Seat seat : sated) {
            if (seat.running() || seat.hasWaited(REST, now)) {
                grant(
                        seat,
                        Math.min(
                                Math.ceil(Math.max(
                                        seat.minAmps,
                                        seat.port.socket().charger().minAmps())),
                                fittingAmps(seat)));
            }
        }
    }

    private void keepOn(Seat seat) {
        if (raise(seat, seat.minAmps, false)) {
            seat.bound = Bound.of(Reason.MINIMUM_CURRENT);
        }
    }

    /** Raises a seat toward some current, and notes what stopped it. */
    private boolean raise(Seat seat, double wantedAmps, boolean withinBudget) {
        double amps = Math.min(wantedAmps, seat.usableAmps);
        if (amps <= seat.amps) {
            return false;
        }
        if (!seat.running() && seat.session.turns().pauses() > 0 && !seat.hasWaited(pacing.minimumOff(), now)) {
            seat.bound = Bound.of(Reason.MINIMUM_OFF_TIME);
            return false;
        }
        seat.bound = Bound.of(Reason.PLAN);
        if (withinBudget && drawKw(seat, amps) - drawKw(seat, seat.amps) > Math.max(0, budgetKw) + 1e-9) {
            amps = Math.min(
                    amps, (drawKw(seat, seat.amps) + Math.max(0, budgetKw)) / (seat.kwPerAmp * windowShare(seat)));
            seat.bound = budget.bound();
        }
        if (fittingAmps(seat) < amps - 1e-9) {
            amps = fittingAmps(seat);
            seat.bound = room.tightest(seat.port.socket());
        }
        return grant(seat, amps);
    }

    private boolean grant(Seat seat, double wantedAmps) {
        double amps = seat.port.socket().legalAmps(wantedAmps, pacing.idealCars());
        if (amps <= seat.amps + 1e-6 || amps < seat.minAmps) {
            return false;
        }
        room.take(seat.port.socket(), Math.max(amps, seat.fixedAmps) - Math.max(seat.amps, seat.fixedAmps));
        budgetKw -= drawKw(seat, amps) - drawKw(seat, seat.amps);
        seat.amps = amps;
        return true;
    }

    private double fittingAmps(Seat seat) {
        return Math.max(seat.amps, seat.fixedAmps) + room.fitsAmps(seat.port.socket());
    }

    /** What a pilot adds to the mean load over the rest of the window. A charger that defies it draws regardless. */
    private double drawKw(Seat seat, double pilotAmps) {
        return Math.max(seat.drawKw(pilotAmps), seat.port.state().draw().excessAmps() * seat.kwPerAmp)
                * windowShare(seat);
    }

    private double windowShare(Seat seat) {
        Instant leavesAt = seat.order == null ? null : seat.order.leavesAt();
        if (leavesAt == null || !leavesAt.isAfter(now) || !leavesAt.isBefore(budget.windowEnd())) {
            return 1;
        }
        return Hours.between(now, leavesAt) / Hours.between(now, budget.windowEnd());
    }

    private boolean fitsMinimumForAll(List<Seat> seats) {
        Room trial = room.copy();
        for (Seat seat : seats) {
            if (wantsCurrent(seat)) {
                trial.take(seat.port.socket(), Math.max(0, seat.minAmps - Math.max(seat.amps, seat.fixedAmps)));
            }
        }
        return seats.stream().allMatch(seat -> trial.fitsAmps(seat.port.socket()) >= 0);
    }

    private static boolean wantsCurrent(Seat seat) {
        return seat.order == null || seat.order.takesSpare() || seat.order.kw() > 0;
    }

    private static Bound explain(Seat seat) {
        if (!seat.session.appetite().hungry()) {
            return Bound.of(Reason.CAR_FULL);
        }
        if (seat.amps < seat.usableAmps - 1e-6) {
            return seat.bound;
        }
        return Bound.of(
                seat.amps >= Math.floor(seat.port.socket().charger().maxAmps())
                        ? Reason.CHARGER_MAXIMUM
                        : Reason.CAR_DRAW);
    }
}
