package dev.highwater.inputs.onboard;

import dev.highwater.avro.PastLoad;
import dev.highwater.avro.PastSession;
import dev.highwater.avro.SiteHistory;
import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.learn.Chronicle;
import dev.highwater.schemas.pseudonym.DriverPseudonyms;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns exports into site-history records. Only what the controller keeps is sent: the eight weeks up to {@code now}. */
public record HistoryRecords(String siteId, Instant now) {
    private static final int ITEMS_A_RECORD = 1000;
    private static final long QUARTER_SECONDS = 900;

    /** Drivers go by the pseudonyms that their tags get at the chargers. */
    public List<SiteHistory> ofSessions(List<RecordedSession> sessions, DriverPseudonyms pseudonyms) {
        List<PastSession> past = sessions.stream()
                .filter(stay -> isKept(stay.arrival(), stay.departure()))
                .map(stay -> new PastSession(
                        stay.arrival(),
                        stay.departure(),
                        stay.energyKwh(),
                        stay.userId() == null ? null : pseudonyms.of(stay.userId()),
                        stay.requestedDeparture(),
                        stay.requestedKwh()))
                .toList();
        return chunks(past)
                .map(chunk -> new SiteHistory(siteId, chunk, List.of()))
                .toList();
    }

    /** Readings finer than a quarter hour are sent as its mean. */
    public List<SiteHistory> ofLoads(List<Span> loadsKw) {
        List<PastLoad> past = loadsKw.stream()
                .filter(span -> isKept(span.start(), span.end()))
                .collect(Collectors.groupingBy(
                        span -> span.start().getEpochSecond() / QUARTER_SECONDS, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(spans -> new PastLoad(
                        spans.get(0).start(), spans.get(spans.size() - 1).end(), Span.mean(spans)))
                .toList();
        return chunks(past)
                .map(chunk -> new SiteHistory(siteId, List.of(), chunk))
                .toList();
    }

    private boolean isKept(Instant start, Instant end) {
        return !start.isBefore(now.minus(Duration.ofDays(Chronicle.DAYS_KEPT))) && !end.isAfter(now);
    }

    private static <T> Stream<List<T>> chunks(List<T> items) {
        return IntStream.iterate(0, from -> from < items.size(), from -> from + ITEMS_A_RECORD)
                .mapToObj(from -> items.subList(from, Math.min(items.size(), from + ITEMS_A_RECORD)));
    }
}
