package dev.highwater.connectors.openadr;

import dev.highwater.avro.DrSignal;
import dev.highwater.avro.OpenAdrPrice;
import dev.highwater.avro.OpenAdrSitePrices;
import dev.highwater.connectors.bridge.Deliveries;
import dev.highwater.connectors.bridge.LatestSignals;
import dev.highwater.schemas.topic.Topics;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes whatever signals and prices differ from the agenda. */
final class Steering {
    private static final Logger LOG = LoggerFactory.getLogger(Steering.class);

    private final SignalLedger ledger;
    private final LatestSignals published;
    private final VenState state;
    private final Deliveries deliveries;
    private final VenMeters meters;

    Steering(SignalLedger ledger, LatestSignals published, VenState state, Deliveries deliveries, VenMeters meters) {
        this.ledger = ledger;
        this.published = published;
        this.state = state;
        this.deliveries = deliveries;
        this.meters = meters;
    }

    /** An agenda that is not {@code fresh} comes from an earlier poll: it rolls the horizon on, and cancels nothing. */
    void follow(Agenda agenda, Set<String> siteIds, Horizon horizon, boolean fresh) {
        SignalLedger.Changes changes =
                ledger.changes(published.all(), agenda.limitsBySite(), agenda.doubtfulEventIds(), horizon);
        send("signal", changes.updates());
        if (fresh) {
            send("cancellation", changes.cancellations());
        }
        Predicate<String> doubtful =
                eventId -> !fresh || agenda.doubtfulEventIds().contains(eventId);
        Set<String> priced = new TreeSet<>(siteIds);
        priced.addAll(state.prices.ids());
        for (String siteId : priced) {
            List<OpenAdrPrice> before =
                    state.prices.find(siteId).map(OpenAdrSitePrices::getPrices).orElse(List.of());
            PriceChange.between(siteId, before, agenda.prices(siteId), doubtful, horizon)
                    .ifPresent(change -> send(siteId, change));
            if (fresh && !siteIds.contains(siteId)) {
                state.prices.remove(siteId);
            }
        }
    }

    private void send(String kind, List<DrSignal> signals) {
        published.send(signals, deliveries);
        meters.published(kind, signals.size());
        if (!signals.isEmpty()) {
            LOG.info("Published {} OpenADR {}(s), the first being {}", signals.size(), kind, signals.get(0));
        }
    }

    private void send(String siteId, PriceChange change) {
        deliveries.send(Topics.PRICES, List.of(change.record()));
        state.prices.put(siteId, new OpenAdrSitePrices(change.remembered()));
        meters.published("prices", 1);
    }
}
