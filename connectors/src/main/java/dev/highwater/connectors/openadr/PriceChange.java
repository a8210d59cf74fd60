package dev.highwater.connectors.openadr;

import dev.highwater.avro.OpenAdrPrice;
import dev.highwater.avro.PriceInterval;
import dev.highwater.avro.Prices;
import dev.highwater.avro.TimeSpan;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * What to publish so that a site's prices match the events.
 *
 * @param remembered the site's prices once it is published
 */
record PriceChange(Prices record, List<OpenAdrPrice> remembered) {

    /**
     * Empty when nothing differs from now on.
     *
     * @param doubtful tells the ids of events whose prices must not be withdrawn
     */
    static Optional<PriceChange> between(
            String siteId,
            List<OpenAdrPrice> published,
            List<Claim> claims,
            Predicate<String> doubtful,
            Horizon horizon) {
        Instant now = horizon.now();
        List<OpenAdrPrice> wanted = claims.stream()
                .map(claim -> new OpenAdrPrice(
                        claim.event().id(), claim.start(), Times.earlier(claim.end(), horizon.end()), claim.value()))
                .toList();
        Set<OpenAdrPrice> wantedAhead = ahead(wanted, now);
        List<OpenAdrPrice> remembered = new ArrayList<>(wanted);
        List<TimeSpan> withdrawn = new ArrayList<>();
        for (OpenAdrPrice price : published) {
            if (!price.getEnd().isAfter(now) || wantedAhead.contains(ahead(price, now))) {
                continue;
            }
            if (doubtful.test(price.getEventId())) {
                remembered.add(price);
            } else {
                withdrawn.add(new TimeSpan(Times.later(price.getStart(), now), price.getEnd()));
            }
        }
        if (withdrawn.isEmpty() && ahead(published, now).containsAll(wantedAhead)) {
            return Optional.empty();
        }
        List<PriceInterval> intervals = wanted.stream()
                .map(price -> new PriceInterval(price.getStart(), price.getEnd(), price.getPricePerKwh()))
                .toList();
        Prices record = Prices.newBuilder()
                .setSiteId(siteId)
                .setIntervals(intervals)
                .setWithdrawn(withdrawn)
                .build();
        return Optional.of(new PriceChange(record, remembered));
    }

    private static Set<OpenAdrPrice> ahead(List<OpenAdrPrice> prices, Instant now) {
        return prices.stream().map(price -> ahead(price, now)).collect(Collectors.toSet());
    }

    private static OpenAdrPrice ahead(OpenAdrPrice price, Instant now) {
        return new OpenAdrPrice(
                price.getEventId(), Times.later(price.getStart(), now), price.getEnd(), price.getPricePerKwh());
    }
}
