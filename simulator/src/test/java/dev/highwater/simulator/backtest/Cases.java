package dev.highwater.simulator.backtest;

import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.data.Span;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.simulator.replay.PowerRow;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;

/** Small sites in UTC with 10 kW chargers, and sessions counted in hours from Monday 1 July 2030. */
public final class Cases {
    public static final LocalDate DAY = LocalDate.of(2030, 7, 1);

    private Cases() {}

    public static SiteFile site(double limitKw, String more) {
        return SiteFile.parse(
                "id: lot\ntimezone: UTC\nlimitKw: " + limitKw
                        + "\nchargerDefaults: {volts: 250, phases: 1, maxAmps: 40}\n" + more,
                Path.of("lot.yaml"));
    }

    public static Instant at(double hours) {
        return Hours.after(DAY.atStartOfDay(ZoneOffset.UTC).toInstant(), hours);
    }

    public static Span span(double from, double to, double value) {
        return new Span(at(from), at(to), value);
    }

    public static RecordedSession session(String id, double from, double to, double kwh) {
        return new RecordedSession(id, id, 1, at(from), at(to), kwh, at(to + 1), 2 * kwh, "user");
    }

    public static Terms day(Terms.Knowledge knowledge) {
        return Terms.of(DAY, DAY.plusDays(1), knowledge, Terms.Cars.IDEAL);
    }

    public static Outcome run(String label, SiteFile site, Recording recording) {
        return new Backtest(site.config(), recording, day(Terms.Knowledge.EXACT))
                .run(new Strategy(label), Route.IN_PROCESS, done -> {});
    }

    /** What one session, or all of them, draws at a moment. */
    public static double kwAt(Outcome outcome, String idPrefix, Instant time) {
        return outcome.rows().stream()
                .filter(row -> row.sessionId().startsWith(idPrefix))
                .filter(row -> !row.start().isAfter(time) && row.end().isAfter(time))
                .mapToDouble(PowerRow::kw)
                .sum();
    }
}
