package dev.highwater.optimizer.control;

import dev.highwater.optimizer.event.DriverRequest;
import dev.highwater.optimizer.event.MeterReading;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.output.LotSnapshot;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Circuit;
import dev.highwater.optimizer.site.Meter;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.StateChanges;
import dev.highwater.optimizer.state.StatePart;
import dev.highwater.optimizer.tariff.Tariff;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A controller among cars, chargers and a meter that move second by second, with the true load beside it. */
final class FieldLot {
    final Map<String, FieldCharger> chargers = new TreeMap<>();
    final List<Output> outputs = new ArrayList<>();
    Site site;
    Instant now;
    double buildingKw;
    int meterSeconds = 10;
    int meterLagSeconds;
    int meterAheadSeconds;
    boolean meterWorks = true;
    boolean meterHasCurrents;

    /** What the meter's next readings show, whatever the load. */
    final Deque<Double> falseReadingsKw = new ArrayDeque<>();

    int secondsOver;
    double chargedKwh;
    double truePeakKw;

    private final Map<String, StatePart> stored = new TreeMap<>();
    private final List<MeterReading> measured = new ArrayList<>();
    private SiteController controller;
    private double quarterKwh;
    private int visits;

    FieldLot(Site site) {
        this.site = site;
        now = Garage.START;
        controller = new SiteController(site, List.of());
        site.chargers().forEach(charger -> chargers.put(charger.id(), new FieldCharger(charger)));
    }

    /** Three-phase chargers A, B, ... of 32 A, on a circuit that carries them all. */
    static Site threePhase(double limitKw, int count, Tariff tariff) {
        List<Charger> listed = IntStream.range(0, count)
                .mapToObj(i ->
                        Charger.of(String.valueOf((char) ('A' + i)), 230, 3, 32).wiredTo("main", List.of(1, 2, 3)))
                .toList();
        return Site.of("lot", Garage.BERLIN, limitKw, tariff, Charger.of("", 230, 3, 32))
                .withWiring(List.of(Circuit.of("main", null, 2000)), listed);
    }

    static Meter meter(boolean includesChargers) {
        return new Meter(includesChargers, Meter.DEFAULT_STALE_AFTER, null, 230, 3);
    }

    FieldCar plugIn(String charger) {
        return plugIn(charger, new FieldCar());
    }

    FieldCar plugIn(String charger, FieldCar car) {
        chargers.get(charger).plugIn(car, "s" + ++visits);
        pass(1);
        return car;
    }

    void promise(String charger, int hours, double kwh) {
        chargers.get(charger).car.needKwh = kwh;
        tell(new DriverRequest(
                Garage.id(charger), null, now.plus(Duration.ofHours(hours)), kwh, true, null, null, null));
    }

    void dropLink(String charger, int seconds) {
        tell(chargers.get(charger).dropLink(seconds, now));
    }

    void tell(SiteEvent event) {
        controller.observe(event, now, outputs);
    }

    /** A new controller on what the old one stored. */
    void restart(Site other) {
        StateChanges changes = controller.drainChanges();
        changes.removed().forEach(part -> stored.remove(part.key()));
        changes.written().forEach(part -> stored.put(part.key(), part));
        site = other;
        controller = new SiteController(other, stored.values());
    }

    void passMinutes(int minutes) {
        pass(60 * minutes);
    }

    void pass(int seconds) {
        for (int second = 0; second < seconds; second++) {
            count();
            List<SiteEvent> events = new ArrayList<>();
            chargers.values().forEach(charger -> charger.passSecond(now, events));
            readMeter(events);
            events.forEach(this::tell);
            int known = outputs.size();
            if (!controller.dueAt().isAfter(now)) {
                controller.step(now, outputs);
            }
            for (Output output : outputs.subList(known, outputs.size())) {
                if (output instanceof Setpoint setpoint) {
                    chargers.get(setpoint.connector().chargerId()).send(setpoint);
                }
            }
        }
    }

    double chargingKw() {
        double kw = 0;
        for (FieldCharger charger : chargers.values()) {
            kw += charger.kw();
        }
        return kw;
    }

    double lineAmps(int line) {
        return buildingKw / 0.69
                + chargers.values().stream()
                        .mapToDouble(each -> each.ampsOn(line))
                        .sum();
    }

    LotSnapshot snapshot() {
        return controller.snapshot();
    }

    <T extends Output> List<T> all(Class<T> type) {
        return outputs.stream().filter(type::isInstance).map(type::cast).toList();
    }

    private void count() {
        double kw = buildingKw + chargingKw();
        secondsOver += kw > 1.005 * site.limitKw() ? 1 : 0;
        chargedKwh += chargingKw() / 3600;
        quarterKwh += kw / 3600;
        now = now.plusSeconds(1);
        if (now.getEpochSecond() % 900 == 0) {
            truePeakKw = Math.max(truePeakKw, 4 * quarterKwh);
            quarterKwh = 0;
        }
    }

    private void readMeter(List<SiteEvent> events) {
        if (site.meter() == null) {
            return;
        }
        boolean includes = site.meter().includesChargers();
        List<Double> amps = IntStream.rangeClosed(1, meterHasCurrents ? 3 : 0)
                .mapToObj(line -> includes ? lineAmps(line) : buildingKw / 0.69)
                .toList();
        measured.add(new MeterReading(now, buildingKw + (includes ? chargingKw() : 0), amps, null, null));
        if (meterWorks && measured.size() % meterSeconds == 0) {
            MeterReading shown = measured.get(Math.max(0, measured.size() - 1 - meterLagSeconds));
            double kw = falseReadingsKw.isEmpty() ? shown.powerKw() : falseReadingsKw.removeFirst();
            events.add(new MeterReading(now.plusSeconds(meterAheadSeconds), kw, shown.lineAmps(), null, null));
        }
    }
}
