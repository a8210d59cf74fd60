package dev.highwater.cli.charger;

import dev.highwater.cli.TextTable;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.audit.Overloads;
import dev.highwater.simulator.ocpp.FieldLot;
import dev.highwater.simulator.ocpp.VirtualCharger;
import dev.highwater.simulator.report.Figures;
import java.io.PrintWriter;
import java.net.http.HttpClient;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What {@code simulate --field} adds: the flaws, the meters, and an audit of the time over each limit. */
final class FieldRun {
    private record Lot(Site site, FieldLot field, MeterPoster meter) {}

    private final List<Lot> lots = new ArrayList<>();
    private final TextTable table =
            new TextTable("SITE", "LIMIT", "PEAK", "RATING", "SECONDS OVER", "MINUTES OVER", "RESULT");
    private boolean held = true;

    FieldRun(Map<Site, List<VirtualCharger>> chargers, FieldOptions options, long seed, Instant start) {
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        chargers.forEach((site, own) -> lots.add(new Lot(
                site,
                new FieldLot(site, own, seed, start),
                new MeterPoster(http, options.server, options.token, site.id()))));
    }

    void advanceTo(Instant now) {
        lots.forEach(lot -> lot.field().readMeter(now).forEach(lot.meter()::post));
    }

    boolean isIdle() {
        return lots.stream().allMatch(lot -> lot.meter().isIdle());
    }

    void end(Instant now) {
        for (Lot lot : lots) {
            Overloads overloads = lot.field().end(now);
            held &= overloads.minutes() == 0;
            for (Overloads.Limit limit : overloads.limits()) {
                String unit = " " + limit.kind().unit();
                table.add(
                        lot.site().id(),
                        limit.name(),
                        Figures.fixed(limit.peak(), 1) + unit,
                        Figures.fixed(limit.rating(), 1) + unit,
                        Figures.whole(Math.ceil(limit.seconds())),
                        limit.minutes(),
                        limit.minutes() > 0 ? "OVERLOADED" : limit.seconds() > 0 ? "briefly over" : "held");
            }
        }
    }

    /** Returns whether no minute was over a limit, and every meter got through. */
    boolean printAudit(PrintWriter out) {
        table.printTo(out);
        for (Lot lot : lots) {
            out.println(
                    lot.site().meter() == null
                            ? "%s has no meter in its site file, so no building was played."
                                    .formatted(lot.site().id())
                            : "The meter of %s: %s."
                                    .formatted(lot.site().id(), lot.meter().summary()));
        }
        return held && lots.stream().noneMatch(lot -> lot.meter().isCutOff());
    }
}
