package dev.highwater.simulator.backtest;

import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.event.History;
import dev.highwater.optimizer.event.Prices;
import dev.highwater.optimizer.learn.Chronicle;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.bill.Quarters;
import dev.highwater.simulator.replay.BuildingSpan;
import dev.highwater.simulator.replay.Scenario;
import dev.highwater.simulator.replay.Visit;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Stages a recording so that the controller hears of nothing before it would have in life. */
final class Scenarios {
    private static final LocalTime DAY_AHEAD_PUBLISHED = LocalTime.of(14, 0);

    /** Keeps each history record small enough for a broker. */
    private static final int HISTORY_BATCH = 2000;

    private final Site site;
    private final Recording recording;
    private final Terms terms;
    private final Instant start;
    private final Instant end;
    private final Visits visits;

    Scenarios(Site site, Recording recording, Terms terms) {
        this.site = site;
        this.recording = recording;
        this.terms = terms;
        start = site.calendar().startOf(terms.from());
        end = site.calendar().startOf(terms.to());
        visits = new Visits(site, terms);
    }

    Scenario stage() {
        List<Visit> replayed = recording.sessions().stream()
                .filter(session ->
                        !session.arrival().isBefore(start) && session.arrival().isBefore(end))
                .map(visits::of)
                .toList();
        Instant last = new Scenario(site, start, end, replayed, List.of(), List.of()).lastMoment();
        Quarters quarters = Quarters.covering(start, end, last);
        List<Scenario.News> news = new ArrayList<>(history());
        news.addAll(prices(last));
        recording.signals().stream()
                .filter(signal -> signal.end().isAfter(start))
                .forEach(signal -> news.add(new Scenario.News(signal.issuedAt(), signal)));
        news.sort(Comparator.comparing(each -> each.at().isBefore(start) ? start : each.at()));
        return new Scenario(site, start, end, replayed, meter(quarters), List.copyOf(news));
    }

    private List<Scenario.News> history() {
        Instant oldest = site.calendar().startOf(terms.from().minusDays(Chronicle.DAYS_KEPT));
        List<History.Stay> stays = recording.sessions().stream()
                .filter(session -> !session.arrival().isBefore(oldest)
                        && session.arrival().isBefore(start)
                        && !session.departure().isAfter(start))
                .map(visits::past)
                .toList();
        Quarters past = Quarters.covering(oldest, start, start);
        List<Span> spans = recording.building().stream()
                .filter(span -> !span.end().isAfter(start))
                .toList();
        double[] sums = past.means(spans);
        double[] covered = new double[past.count()];
        spans.forEach(span -> past.spread(covered, span.start(), span.end(), 1));
        List<History.Load> loads = IntStream.range(0, past.count())
                .filter(quarter -> covered[quarter] > 0)
                .mapToObj(quarter -> new History.Load(
                        past.startOf(quarter), past.startOf(quarter + 1), sums[quarter] / covered[quarter]))
                .toList();
        return Stream.concat(
                        batches(stays, HISTORY_BATCH).map(batch -> new History(batch, List.of())),
                        batches(loads, HISTORY_BATCH).map(batch -> new History(List.of(), batch)))
                .map(history -> new Scenario.News(start, history))
                .toList();
    }

    private List<Scenario.News> prices(Instant last) {
        Map<Instant, List<Prices.Interval>> byAnnouncement = new TreeMap<>();
        for (Span span : new Levels(recording.prices(), 0).recorded(start, last.plus(Duration.ofDays(2)))) {
            Instant announced = terms.market() == Terms.Market.REAL_TIME
                    ? span.start()
                    : site.calendar()
                            .day(span.start())
                            .minusDays(1)
                            .atTime(DAY_AHEAD_PUBLISHED)
                            .atZone(site.zone())
                            .toInstant();
            byAnnouncement
                    .computeIfAbsent(announced, key -> new ArrayList<>())
                    .add(new Prices.Interval(span.start(), span.end(), span.value()));
        }
        return byAnnouncement.entrySet().stream()
                .flatMap(each -> batches(each.getValue(), Prices.MAX_INTERVALS)
                        .map(batch -> new Scenario.News(each.getKey(), Prices.of(batch))))
                .toList();
    }

    /** With no building file, a meter that the site expects, or that must bring the temperature, reads zero. */
    private List<BuildingSpan> meter(Quarters quarters) {
        List<Span> spans = new Levels(recording.building(), 0).recorded(start, quarters.end());
        Levels ambient = new Levels(recording.ambient(), 0);
        if (recording.building().isEmpty()
                && (site.meter() != null || !recording.ambient().isEmpty())) {
            spans = IntStream.range(0, quarters.count())
                    .mapToObj(quarter -> new Span(quarters.startOf(quarter), quarters.startOf(quarter + 1), 0))
                    .toList();
        }
        return spans.stream()
                .map(span -> new BuildingSpan(
                        span.start(),
                        span.end(),
                        span.value(),
                        null,
                        recording.ambient().isEmpty() ? null : ambient.at(span.start())))
                .toList();
    }

    private static <T> Stream<List<T>> batches(List<T> all, int size) {
        return IntStream.iterate(0, first -> first < all.size(), first -> first + size)
                .mapToObj(first -> all.subList(first, Math.min(all.size(), first + size)));
    }
}
