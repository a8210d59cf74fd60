package dev.highwater.optimizer.grid;

import dev.highwater.optimizer.check.Require;
import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.output.Reason;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Ledger;
import dev.highwater.optimizer.state.Signals;
import dev.highwater.optimizer.tariff.BillingPeriod;
import dev.highwater.optimizer.tariff.Tariff;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a site's DR signals and says what they leave for charging. */
public final class DemandResponse {
    public static final int MAX_SIGNALS = 2000;

    /** A signal is remembered this long after its end, so that an older version cannot bring it back. */
    private static final Duration REMEMBERED = Duration.ofDays(2);

    /** Chargers answer late and cars ramp down, so a limit that is known ahead is cut for this long before its start. */
    private static final Duration LEAD = Duration.ofSeconds(30);

    private DemandResponse() {}

    /** With this signal added, changed or cancelled; unchanged when a later version is already known. */
    public static Signals with(Signals signals, DrSignal signal, double recentKw, Instant now) {
        List<Signals.Directive> kept = new ArrayList<>();
        Signals.Directive added = new Signals.Directive(signal, recentKw);
        Instant releasedAt = signals.releasedAt();
        for (Signals.Directive known : signals.directives()) {
            if (!known.signal().id().equals(signal.id())) {
                if (stillMatters(known.signal(), now)) {
                    kept.add(known);
                }
            } else if (supersedes(known.signal(), signal)) {
                return signals;
            } else if (known.inForceAt(now)) {
                // The load is already shed, so measuring a new baseline would shed twice.
                added = new Signals.Directive(signal, known.baselineKw());
                releasedAt = added.inForceAt(now) ? releasedAt : now;
            }
        }
        Require.that(kept.size() < MAX_SIGNALS, "the site already has %d DR signals".formatted(MAX_SIGNALS));
        kept.add(added);
        return new Signals(List.copyOf(kept), releasedAt, signals.prices());
    }

    /** With the window that ended at {@code windowEnd} as the baseline of every shed that has yet to start. */
    public static Signals afterWindow(Signals signals, Instant windowEnd, double siteKw, Instant sureTime) {
        List<Signals.Directive> directives = signals.directives().stream()
                .filter(each -> stillMatters(each.signal(), sureTime))
                .map(each -> each.signal().kind() == DrSignal.Kind.SHED
                                && !each.signal().start().isBefore(windowEnd)
                        ? new Signals.Directive(each.signal(), siteKw)
                        : each)
                .toList();
        return new Signals(directives, signals.releasedAt(), signals.prices());
    }

    /** The tightest signal in force; null when there is none. Negative when the building alone is above it. */
    public static @Nullable Cap capAt(Site site, Signals signals, Instant time, double buildingKw) {
        Cap cap = null;
        for (Signals.Directive directive : signals.directives()) {
            if (directive.inForceAt(time)) {
                DrSignal signal = directive.signal();
                double chargingKw = switch (signal.kind()) {
                    case CHARGING_CAP -> signal.value();
                    case SITE_CAP -> signal.value() - buildingKw;
                    case SHED -> directive.baselineKw() - signal.value() - buildingKw;
                    case LEVEL ->
                        site.limitKw() * site.policy().drLevels().get((int) Math.ceil(signal.value()) - 1) - buildingKw;
                };
                cap = Cap.tighter(cap, new Cap(chargingKw, new Bound(Reason.DEMAND_RESPONSE, signal.id())));
            }
        }
        return cap;
    }

    /**
     * Just after a signal has ended, when held-back cars would all start at once: the period's peak so far, which the
     * site is to stay under. Null at other times.
     */
    public static @Nullable Double recoveryKw(
            Site site, Signals signals, Ledger ledger, BillingPeriod period, Instant time) {
        if (signals.directives().isEmpty()
                || ends(signals)
                        .noneMatch(end -> !time.isBefore(end)
                                && time.isBefore(end.plus(site.policy().drRecovery())))) {
            return null;
        }
        double peakKw = ledger.peakKw(Tariff.FLAT, period);
        return peakKw > 0 ? peakKw : null;
    }

    /** The next moment at which a limit starts or ends, or a recovery does. */
    public static Optional<Instant> nextEdge(Site site, Signals signals, Instant after) {
        if (signals.directives().isEmpty()) {
            return Optional.empty();
        }
        Stream<Instant> starts = binding(signals).map(DrSignal::start);
        return Stream.concat(
                        starts,
                        ends(signals)
                                .flatMap(end ->
                                        Stream.of(end, end.plus(site.policy().drRecovery()))))
                .filter(edge -> edge.isAfter(after))
                .min(Comparator.naturalOrder());
    }

    /** The tightest signal that is about to be in force. */
    public static @Nullable Cap capAhead(Site site, Signals signals, Instant now, double buildingKw) {
        return capAt(site, signals, now.plus(LEAD), buildingKw);
    }

    /** The next moment at which setpoints must change for a signal. */
    public static Optional<Instant> nextChange(Site site, Signals signals, Instant after) {
        Stream<Instant> leads =
                binding(signals).map(signal -> signal.start().minus(LEAD)).filter(after::isBefore);
        return Stream.concat(leads, nextEdge(site, signals, after).stream()).min(Comparator.naturalOrder());
    }

    public static Stream<DrSignal> binding(Signals signals) {
        return signals.directives().stream().filter(Signals.Directive::binding).map(Signals.Directive::signal);
    }

    private static Stream<Instant> ends(Signals signals) {
        return Stream.concat(binding(signals).map(DrSignal::end), Stream.ofNullable(signals.releasedAt()));
    }

    /** On a tie a cancellation wins, whichever came first. */
    private static boolean supersedes(DrSignal known, DrSignal other) {
        int order = known.issuedAt().compareTo(other.issuedAt());
        return order > 0 || (order == 0 && known.cancelled()) || known.equals(other);
    }

    private static boolean stillMatters(DrSignal signal, Instant now) {
        Instant last = signal.end().isAfter(signal.issuedAt()) ? signal.end() : signal.issuedAt();
        return last.plus(REMEMBERED).isAfter(now);
    }
}
