package dev.highwater.streams.api;

import dev.highwater.avro.OcppCharger;
import dev.highwater.avro.SiteConfig;
import dev.highwater.schemas.client.Received;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What each charger accepts, from the gateways' own topic, so that no gateway need be in this process. Thread-safe. */
final class ChargerDirectory {
    private final Map<Key, Entry> entries = new ConcurrentHashMap<>();

    private record Key(String siteId, String chargerId) {}

    private record Entry(long epoch, ChargerAbilities abilities) {}

    /** A gateway that the charger has left may still write, under an earlier epoch. */
    void take(Received<OcppCharger> received) {
        OcppCharger state = received.value();
        if (state != null) {
            entries.merge(
                    new Key(state.getSiteId(), state.getChargerId()),
                    new Entry(state.getEpoch(), ChargerAbilities.of(state)),
                    (held, fresh) -> fresh.epoch() < held.epoch() ? held : fresh);
        }
    }

    /** In the order of the site file. */
    List<ChargerAbilities> of(SiteConfig site) {
        return site.getChargers().stream()
                .map(charger -> {
                    Entry entry = entries.get(new Key(site.getSiteId(), charger.getChargerId()));
                    return entry == null ? ChargerAbilities.unseen(charger.getChargerId()) : entry.abilities();
                })
                .toList();
    }
}
