package dev.highwater.connectors.ingest;

import dev.highwater.avro.DrKind;
import dev.highwater.avro.DrSignal;
import dev.highwater.avro.PriceInterval;
import dev.highwater.avro.Prices;
import dev.highwater.connectors.openadr.SignalLedger;
import dev.highwater.http.Problem;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Reads what a utility or a back office asks of a site or a group. */
final class GridRecords {
    private static final int MAX_MINUTES = 366 * 24 * 60;
    private static final int MAX_REASON_LENGTH = 1000;
    private static final double MAX_PRICE = 1e6;
    private static final List<DrKind> KINDS = List.of(DrKind.SITE_CAP, DrKind.CHARGING_CAP, DrKind.SHED, DrKind.LEVEL);

    private GridRecords() {}

    static DrSignal signal(Fields fields, Address address, Instant now) {
        fields.allow("signalId", "kind", "value", "start", "end", "durationMinutes", "reason");
        String signalId = fields.id("signalId").orElseGet(() -> "http-" + UUID.randomUUID());
        requireOwnable(signalId);
        DrKind kind = fields.oneOf("kind", KINDS).orElseThrow(() -> fields.missing("kind"));
        Optional<Double> value = kind == DrKind.LEVEL
                ? fields.whole("value", 0, 3).map(Integer::doubleValue)
                : fields.number("value", 0, SiteRecords.MAX_KW);
        Instant start = fields.time("start").orElse(now);
        Optional<Integer> minutes = fields.whole("durationMinutes", 1, MAX_MINUTES);
        if (minutes.isPresent() == fields.hasAnyOf("end")) {
            throw fields.problem("give either end or durationMinutes");
        }
        Instant end =
                minutes.map(count -> start.plus(Duration.ofMinutes(count))).orElseGet(() -> end(fields, start));
        if (!end.isAfter(now)) {
            throw fields.problem("the signal ends at %s, which has passed".formatted(end));
        }
        return DrSignal.newBuilder()
                .setSignalId(signalId)
                .setSiteId(address.siteId())
                .setGroup(address.group())
                .setKind(kind)
                .setValue(value.orElseThrow(() -> fields.missing("value")))
                .setStart(start)
                .setEnd(end)
                .setIssuedAt(now)
                .setReason(fields.text("reason", MAX_REASON_LENGTH).orElse(null))
                .build();
    }

    static void requireOwnable(String signalId) {
        if (signalId.startsWith(SignalLedger.ID_PREFIX)) {
            throw new Problem(
                    409,
                    "Signals named '%s...' follow the utility's OpenADR events; the next poll would undo a change."
                            .formatted(SignalLedger.ID_PREFIX));
        }
    }

    static PriceInterval price(Fields fields) {
        fields.allow("start", "end", "pricePerKwh");
        Instant start = fields.time("start").orElseThrow(() -> fields.missing("start"));
        return new PriceInterval(
                start,
                end(fields, start),
                fields.number("pricePerKwh", -MAX_PRICE, MAX_PRICE).orElseThrow(() -> fields.missing("pricePerKwh")));
    }

    static Prices prices(List<PriceInterval> given, Address address) {
        List<PriceInterval> intervals = given.stream()
                .sorted(Comparator.comparing(PriceInterval::getStart))
                .toList();
        for (int i = 1; i < intervals.size(); i++) {
            if (intervals.get(i).getStart().isBefore(intervals.get(i - 1).getEnd())) {
                throw new Problem(
                        400,
                        "Two prices overlap at %s.".formatted(intervals.get(i).getStart()));
            }
        }
        return Prices.newBuilder()
                .setSiteId(address.siteId())
                .setGroup(address.group())
                .setIntervals(intervals)
                .build();
    }

    private static Instant end(Fields fields, Instant start) {
        Instant end = fields.time("end").orElseThrow(() -> fields.missing("end"));
        if (!end.isAfter(start)) {
            throw fields.problem("end is %s; it must be after the start, %s".formatted(end, start));
        }
        return end;
    }
}
