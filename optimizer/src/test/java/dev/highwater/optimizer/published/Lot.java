package dev.highwater.optimizer.published;

import dev.highwater.optimizer.control.Planners;
import dev.highwater.optimizer.control.SiteController;
import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.event.Telemetry;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.optimizer.site.Algorithm;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.ConnectorId;
import dev.highwater.optimizer.site.MpcSettings;
import dev.highwater.optimizer.site.Policy;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.tariff.DemandRates;
import dev.highwater.optimizer.tariff.EnergyRates;
import dev.highwater.optimizer.tariff.Tariff;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Poses a planning problem through a real controller: 10 kW chargers, ideal cars, a Monday at midnight. */
final class Lot {
    static final Instant NOW = Instant.parse("2030-07-01T00:00:00Z");

    private final SiteController controller;
    private final List<Output> outputs = new ArrayList<>();

    Lot(double limitKw, Tariff tariff, MpcSettings mpc) {
        Policy base = Policy.DEFAULT;
        Policy policy = new Policy(
                base.algorithm(),
                1,
                0,
                0,
                base.minimumWithin(),
                base.drLevels(),
                Duration.ZERO,
                base.pacing().forIdealCars(),
                mpc);
        Charger charger = new Charger("any", 1, 250, 1, 6, 40, List.of(), null, 1, 0.8, false);
        controller = new SiteController(
                Site.of("lot", ZoneOffset.UTC, limitKw, tariff, charger).withPolicy(policy), List.of());
    }

    static Lot of(double limitKw, Tariff tariff) {
        return new Lot(limitKw, tariff, MpcSettings.U1);
    }

    static Tariff flat(double price) {
        return Tariff.of(EnergyRates.flat(price), DemandRates.NONE);
    }

    static Instant at(double hours) {
        return Hours.after(NOW, hours);
    }

    Lot told(SiteEvent event) {
        controller.observe(event, NOW, outputs);
        return this;
    }

    Lot car(String id) {
        return told(new Telemetry(
                new ConnectorId(id, 1), NOW, Telemetry.Status.PLUGGED_IN, id, 0.0, List.of(), 0.0, null, false));
    }

    /** A car known to draw so much from its charger, of which 80% reaches the battery. */
    Lot car(String id, double hours, double kwh) {
        return car(id).told(
                        new DriverRequest(new ConnectorId(id, 1), id, at(hours), 0.8 * kwh, true, null, null, null));
    }

    /** The building's load in the first hours of the day, as it was a week ago and is now. */
    Lot building(double... kwByHour) {
        List<History.Load> loads = IntStream.range(0, kwByHour.length)
                .mapToObj(hour -> new History.Load(at(hour - 168), at(hour - 167), kwByHour[hour]))
                .toList();
        return told(new History(List.of(), loads)).told(MeterReading.of(NOW, kwByHour[0]));
    }

    void stillThere(String id, double hours) {
        Telemetry reading = new Telemetry(
                new ConnectorId(id, 1),
                at(hours),
                Telemetry.Status.SUSPENDED_BY_CHARGER,
                id,
                0.0,
                List.of(),
                0.0,
                null,
                false);
        controller.observe(reading, at(hours), outputs);
    }

    Problem problemAt(double hours) {
        return controller.beginPlan(at(hours), outputs).orElseThrow();
    }

    Proposal plan(Algorithm algorithm) {
        return Planners.of(algorithm).plan(problemAt(0));
    }

    static double kw(Proposal proposal, String id) {
        return proposal.orders().stream()
                .filter(order -> order.sessionId().equals(id))
                .findFirst()
                .orElseThrow()
                .kw();
    }

    /** The energy planned for all cars in the first hours. */
    static double kwh(Proposal proposal, double hours) {
        return proposal.steps().stream()
                .mapToDouble(step -> step.chargingKw()
                        * Math.max(
                                0,
                                Math.min(
                                        Hours.between(step.start(), step.end()),
                                        Hours.between(step.start(), at(hours)))))
                .sum();
    }

    /** The integral of the squared site load. */
    static double squares(Proposal proposal) {
        return proposal.steps().stream()
                .mapToDouble(step ->
                        Math.pow(step.buildingKw() + step.chargingKw(), 2) * Hours.between(step.start(), step.end()))
                .sum();
    }
}
