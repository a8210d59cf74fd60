package dev.highwater.simulator.backtest;

import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.data.Span;
import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.check.Require;
import dev.highwater.optimizer.site.Meter;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.tariff.BillingPeriod;
import dev.highwater.simulator.replay.Scenario;
import dev.highwater.simulator.replay.Visit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Whether a recording fits the site and the dates asked for. */
final class Coverage {
    /** The controller refuses a meter reading beyond this many times the limit. */
    private static final double IMPOSSIBLE_LOAD = 10;

    private Coverage() {}

    static void check(Scenario scenario, Recording recording, Terms terms) {
        Site site = scenario.site();
        List<RecordedSession> sessions = recording.sessions();
        Require.that(!sessions.isEmpty(), "there are no sessions");
        Require.that(
                !scenario.visits().isEmpty(),
                "no session arrives from %s to before %s; the sessions run from %s to %s"
                        .formatted(
                                terms.from(),
                                terms.to(),
                                site.calendar().day(sessions.get(0).arrival()),
                                site.calendar()
                                        .day(sessions.get(sessions.size() - 1).arrival())));
        Require.that(
                Hours.between(scenario.end(), scenario.lastMoment()) <= 24 * Terms.MOST_DAYS,
                "a session runs until %s; check its departure".formatted(scenario.lastMoment()));
        long ports = scenario.visits().stream().map(Visit::connector).distinct().count();
        Require.that(
                ports <= Site.MAX_PORTS,
                "the sessions use %d ports, and a site may have %d".formatted(ports, Site.MAX_PORTS));
        files(recording)
                .forEach((option, spans) -> Require.that(
                        missingHours(spans, scenario) < Hours.between(scenario.start(), scenario.end()),
                        "%s runs from %s to %s, and has nothing for the days replayed, %s to before %s"
                                .formatted(
                                        option,
                                        site.calendar().day(spans.get(0).start()),
                                        site.calendar()
                                                .day(spans.get(spans.size() - 1).start()),
                                        terms.from(),
                                        terms.to())));
        double largestKw = largestKw(scenario);
        Require.that(
                largestKw <= IMPOSSIBLE_LOAD * site.limitKw(),
                "the building reaches %s kW, over ten times the limit of %s kW; if it is in W, give --unit kw=W"
                        .formatted(Words.plain(largestKw), Words.plain(site.limitKw())));
    }

    static List<String> caveats(Scenario scenario, Recording recording, Terms terms) {
        List<String> caveats = new ArrayList<>();
        Site site = scenario.site();
        files(recording).forEach((option, spans) -> {
            double hours = missingHours(spans, scenario);
            String filling = switch (option) {
                case "--prices" -> "the tariff's rates apply there";
                case "--building" ->
                    "the bill holds the nearest earlier reading, and the controller sees a silent meter";
                default -> "the nearest earlier reading holds";
            };
            if (hours > 0.01) {
                caveats.add(String.format(Locale.ROOT, "%s lacks %.1f hours; %s.", option, hours, filling));
            }
        });
        if (!recording.prices().isEmpty()) {
            caveats.add(
                    terms.market() == Terms.Market.DAY_AHEAD
                            ? "Each day's prices are announced to the controller at 14:00 on the day before."
                            : "Each price is announced to the controller as it starts.");
        }
        if (recording.building().isEmpty() && site.meter() != null) {
            caveats.add("The site has a meter but no --building was given, so the building draws nothing.");
        }
        if (terms.cars() == Terms.Cars.FIELD) {
            Meter meter = site.meter();
            caveats.add("Cars, chargers, the meter and the voltage have the flaws of seed %d.%s"
                    .formatted(
                            terms.seed(),
                            meter != null && meter.includesChargers() ? " The meter includes the chargers." : ""));
        }
        if (scenario.building().stream().anyMatch(span -> span.kw() > site.limitKw())) {
            caveats.add("At times the building alone is above the site's limit.");
        }
        if (terms.knowledge() == Terms.Knowledge.STATED
                && scenario.visits().stream().allMatch(visit -> visit.request() == null)) {
            caveats.add("No session has a driver's request, so --knowledge stated is the same as none.");
        }
        if (!recording.ambient().isEmpty() && site.transformer() == null) {
            caveats.add("The site has no transformer, so --ambient changes nothing.");
        }
        if (hasDemandCharge(site, scenario.start())
                && !(startsPeriod(site, scenario.start()) && startsPeriod(site, scenario.end()))) {
            caveats.add("The days cover only part of a billing period, which still pays its whole demand charge.");
        }
        return caveats;
    }

    private static Map<String, List<Span>> files(Recording recording) {
        Map<String, List<Span>> files = new TreeMap<>(Map.of(
                "--building", recording.building(), "--prices", recording.prices(), "--ambient", recording.ambient()));
        files.values().removeIf(List::isEmpty);
        return files;
    }

    private static double missingHours(List<Span> spans, Scenario scenario) {
        return Hours.between(scenario.start(), scenario.end())
                - new Levels(spans, 0)
                        .recorded(scenario.start(), scenario.end()).stream()
                                .mapToDouble(Span::hours)
                                .sum();
    }

    private static double largestKw(Scenario scenario) {
        return scenario.building().stream()
                .mapToDouble(span -> Math.abs(span.kw()))
                .max()
                .orElse(0);
    }

    private static boolean hasDemandCharge(Site site, Instant time) {
        BillingPeriod period = site.calendar().billingPeriod(time);
        return site.tariff().chargeIds().stream()
                .anyMatch(id -> !site.calendar().demandRates(id, period).isFree());
    }

    private static boolean startsPeriod(Site site, Instant time) {
        return site.calendar().billingPeriod(time).start().equals(time);
    }
}
