package dev.highwater.connectors.openadr;

import dev.highwater.avro.LotSnapshot;
import dev.highwater.avro.OpenAdrLoad;
import dev.highwater.avro.OpenAdrSiteLoad;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Every site's {@link LoadHistory}, and its copy in the state topic. */
final class SiteLoads {
    private final Map<String, LoadHistory> bySite = new ConcurrentHashMap<>();

    LoadHistory of(String siteId) {
        return bySite.computeIfAbsent(siteId, id -> new LoadHistory());
    }

    void add(LotSnapshot snapshot) {
        of(snapshot.getSiteId()).add(snapshot);
    }

    void restore(VenState state) {
        state.loads.all().forEach((siteId, saved) -> of(siteId).restore(saved.getLoads()));
    }

    /** Writes a site once a day, when its snapshots have dropped yesterday. Forgets sites that are gone. */
    void save(VenState state, Set<String> siteIds) {
        bySite.keySet().retainAll(siteIds);
        state.loads.ids().stream().filter(id -> !siteIds.contains(id)).forEach(state.loads::remove);
        bySite.forEach((siteId, history) -> {
            List<OpenAdrLoad> earlier = history.earlierDays();
            List<OpenAdrLoad> saved =
                    state.loads.find(siteId).map(OpenAdrSiteLoad::getLoads).orElse(List.of());
            if (!earlier.isEmpty() && (saved.isEmpty() || !last(saved).equals(last(earlier)))) {
                state.loads.put(siteId, new OpenAdrSiteLoad(earlier));
            }
        });
    }

    private static OpenAdrLoad last(List<OpenAdrLoad> loads) {
        return loads.get(loads.size() - 1);
    }
}
