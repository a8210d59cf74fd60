package dev.highwater.connectors.openadr;

import dev.highwater.avro.LoadStep;
import dev.highwater.avro.LotSnapshot;
import dev.highwater.avro.OpenAdrLoad;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One site's load over the last days, gathered from its snapshots. A snapshot forgets yesterday at midnight, possibly
 * before any has shown the day's last window whole; the momentary loads of the snapshots stand in for what is lacking.
 */
final class LoadHistory {
    static final Duration KEPT = Duration.ofDays(8);

    private static final Duration LONGEST_SAMPLE = Duration.ofMinutes(5);

    /**
     * The load over a span; exports count as zero.
     *
     * @param covered how much of the span there is any figure for
     * @param estimated some of it was not measured, or was measured only as part of a longer window
     */
    record Measure(double kwh, double peakKw, Duration covered, boolean estimated) {}

    private final NavigableMap<Instant, OpenAdrLoad> spans = new TreeMap<>();
    private final NavigableMap<Instant, OpenAdrLoad> samples = new TreeMap<>();
    private final NavigableMap<Instant, Instant> meterOutages = new TreeMap<>();
    private @Nullable LotSnapshot last;
    private Instant settledUntil = Instant.EPOCH;
    private Instant dayStart = Instant.EPOCH;

    synchronized void restore(List<OpenAdrLoad> saved) {
        saved.forEach(span -> spans.putIfAbsent(span.getStart(), span));
        saved.forEach(span -> settledUntil = Times.later(settledUntil, span.getEnd()));
    }

    synchronized void add(LotSnapshot snapshot) {
        if (last != null && snapshot.getTime().isBefore(last.getTime())) {
            return;
        }
        sample(snapshot.getTime());
        last = snapshot;
        if (snapshot.getToday().isEmpty()) {
            dayStart = Times.later(dayStart, settledUntil);
            return;
        }
        dayStart = Times.later(dayStart, snapshot.getToday().get(0).getStart());
        keepSamplesBefore(dayStart);
        for (LoadStep step : snapshot.getToday()) {
            Instant end = Times.earlier(step.getEnd(), snapshot.getTime());
            if (end.isAfter(step.getStart()) && end.isAfter(settledUntil)) {
                Map.Entry<Instant, Instant> outage = meterOutages.lowerEntry(end);
                boolean stale = outage != null && outage.getValue().isAfter(step.getStart());
                double kw = step.getBuildingKw() + step.getChargingKw();
                spans.subMap(step.getStart(), end).clear();
                spans.put(step.getStart(), new OpenAdrLoad(step.getStart(), end, kw, stale));
                settledUntil = end;
            }
        }
        samples.values().removeIf(sample -> !sample.getEnd().isAfter(settledUntil));
        spans.headMap(snapshot.getTime().minus(KEPT)).clear();
        meterOutages.values().removeIf(end -> end.isBefore(dayStart));
    }

    private void sample(Instant now) {
        if (last == null || !now.isAfter(last.getTime())) {
            return;
        }
        Instant since = last.getTime();
        if (last.getMeterStale()) {
            Map.Entry<Instant, Instant> open = meterOutages.lastEntry();
            meterOutages.put(open != null && open.getValue().equals(since) ? open.getKey() : since, now);
        }
        if (Duration.between(since, now).compareTo(LONGEST_SAMPLE) <= 0) {
            samples.put(since, new OpenAdrLoad(since, now, last.getBuildingKw() + last.getChargingKw(), true));
        }
        samples.headMap(now.minus(Duration.ofHours(3))).clear();
    }

    /** Folds the samples between the last measured window and the new day into one span. */
    private void keepSamplesBefore(Instant midnight) {
        if (!settledUntil.isBefore(midnight)) {
            return;
        }
        Measure sampled = measure(samples.values(), settledUntil, midnight);
        if (!sampled.covered().isZero()) {
            Instant start = Times.later(settledUntil, samples.firstKey());
            double kw = sampled.kwh() / hours(sampled.covered());
            spans.put(start, new OpenAdrLoad(start, start.plus(sampled.covered()), kw, true));
        }
        settledUntil = midnight;
    }

    /** Nothing more will be learnt about the load before this time. */
    synchronized Instant settledUntil() {
        return settledUntil;
    }

    /** What the site's snapshots no longer hold. */
    synchronized List<OpenAdrLoad> earlierDays() {
        return List.copyOf(spans.headMap(dayStart).values());
    }

    synchronized Measure measure(Instant from, Instant to) {
        Instant first = spans.floorKey(from);
        return measure(spans.subMap(first == null ? from : first, to).values(), from, to);
    }

    private static Measure measure(Collection<OpenAdrLoad> loads, Instant from, Instant to) {
        double kwh = 0;
        double peakKw = 0;
        Duration covered = Duration.ZERO;
        boolean estimated = false;
        for (OpenAdrLoad load : loads) {
            Duration overlap = Duration.between(Times.later(load.getStart(), from), Times.earlier(load.getEnd(), to));
            if (overlap.compareTo(Duration.ZERO) > 0) {
                kwh += Math.max(0, load.getKw()) * hours(overlap);
                peakKw = Math.max(peakKw, load.getKw());
                covered = covered.plus(overlap);
                estimated |= load.getEstimated()
                        || load.getStart().isBefore(from)
                        || load.getEnd().isAfter(to);
            }
        }
        return new Measure(kwh, peakKw, covered, estimated);
    }

    static double hours(Duration duration) {
        return duration.toMillis() / 3_600_000.0;
    }
}
