package dev.highwater.cli.charger;

import dev.highwater.cli.TextTable;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.ocpp.CircuitAudit;
import dev.highwater.simulator.ocpp.Traffic;
import dev.highwater.simulator.ocpp.VirtualCharger;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code simulate} prints. */
final class SimulationReport {
    private static final long PROGRESS_SECONDS = 10;
    private static final int MAX_TROUBLES = 10;

    private final PrintWriter out;
    private final PrintWriter err;
    private final Map<Site, List<VirtualCharger>> lots;
    private long nextProgressSeconds;

    SimulationReport(Map<Site, List<VirtualCharger>> lots, PrintWriter out, PrintWriter err) {
        this.lots = lots;
        this.out = out;
        this.err = err;
    }

    void printWhyNotConnected() {
        chargers()
                .filter(each -> each.profilesAccepted() < each.hardware().connectors())
                .limit(MAX_TROUBLES)
                .forEach(each -> err.println(
                        each.hardware().id() + ": " + each.trouble().orElse("it was sent no charging profile")));
        err.println("highwater: not every charger got through; is 'highwater run' running with these sites?");
        err.flush();
    }

    void printProgress(Duration elapsed) {
        if (elapsed.toSeconds() >= nextProgressSeconds) {
            nextProgressSeconds = elapsed.toSeconds() + PROGRESS_SECONDS;
            err.printf(
                    Locale.ROOT,
                    "%d:%02d  %d of %d chargers online, %.0f plugged in, %.0f charging, %.1f kW%n",
                    elapsed.toMinutes(),
                    elapsed.toSecondsPart(),
                    chargers().filter(VirtualCharger::isConnected).count(),
                    chargers().count(),
                    sum((charger, id) -> charger.hasCar(id) ? 1 : 0),
                    sum((charger, id) -> charger.drawAmps(id) > 0 ? 1 : 0),
                    chargers().mapToDouble(VirtualCharger::drawKw).sum());
            err.flush();
        }
    }

    /** Returns whether every limit held. */
    boolean printAudit() {
        TextTable table = new TextTable("SITE", "LIMIT", "PEAK", "RATING", "RESULT");
        boolean held = true;
        for (Map.Entry<Site, List<VirtualCharger>> lot : lots.entrySet()) {
            CircuitAudit audit = CircuitAudit.of(lot.getKey(), lot.getValue());
            String site = lot.getKey().id();
            table.add(site, "limitKw", kw(audit.peakKw()), kw(audit.limitKw()), verdict(audit.siteLimitHeld()));
            for (CircuitAudit.CircuitPeak peak : audit.circuits()) {
                table.add(site, peak.circuitId(), amps(peak.peakAmps()), amps(peak.ratingAmps()), verdict(peak.held()));
            }
            held &= audit.allHeld();
        }
        table.printTo(out);
        return held;
    }

    void printEnergy(Traffic traffic) {
        out.printf(
                Locale.ROOT,
                "Cars: %d. Delivered %.2f kWh of the %.2f kWh wanted, counting stays that the end cut short.%n",
                traffic.cars(),
                sum(VirtualCharger::deliveredKwh),
                traffic.wantedKwh());
    }

    private Stream<VirtualCharger> chargers() {
        return lots.values().stream().flatMap(List::stream);
    }

    private double sum(ToDoubleBiFunction<VirtualCharger, Integer> ofConnector) {
        return chargers()
                .flatMapToDouble(
                        charger -> IntStream.rangeClosed(1, charger.hardware().connectors())
                                .mapToDouble(id -> ofConnector.applyAsDouble(charger, id)))
                .sum();
    }

    private static String verdict(boolean held) {
        return held ? "held" : "OVERLOADED";
    }

    private static String kw(double value) {
        return String.format(Locale.ROOT, "%.1f kW", value);
    }

    private static String amps(double value) {
        return String.format(Locale.ROOT, "%.1f A", value);
    }
}
