package dev.highwater.connectors.openadr;

import dev.highwater.avro.SiteConfig;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** What the events ask of each site within the horizon, with priorities settled. It does no I/O. */
final class Agenda {
    static final int MAX_SIGNALS_PER_SITE = 200;
    static final int MAX_PRICES_PER_SITE = 5000;

    /** An event that could be laid out, and the sites it is for. */
    record Entry(Event event, Timeline timeline, List<SiteConfig> sites) {}

    private final VenSettings settings;
    private final List<SiteConfig> sites;
    private final Horizon horizon;
    private final Notes notes;
    private final List<Entry> entries = new ArrayList<>();
    private final Map<String, List<Claim>> claimsBySite = new HashMap<>();
    private final Set<String> doubtfulEventIds = new TreeSet<>();

    Agenda(VenSettings settings, List<SiteConfig> sites, Horizon horizon, Notes notes) {
        this.settings = settings;
        this.sites = sites;
        this.horizon = horizon;
        this.notes = notes;
    }

    /** {@code firstSeen} is asked only about an event that says nothing readable about when it was made. */
    void add(Event event, OpenAdrVersion version, Function<Event, Instant> firstSeen) {
        List<SiteConfig> targeted = targeted(event.targets(), sites, settings.clientName());
        if (targeted.isEmpty()) {
            notes.add(event.id(), "it is for none of the sites; its targets are " + new TreeSet<>(event.targets()));
            return;
        }
        try {
            Instant madeAt = event.changedAt() != null ? event.changedAt() : firstSeen.apply(event);
            Timeline timeline = Timeline.of(event, version, madeAt, settings.clientName());
            Claims claims =
                    Claims.of(event, timeline, horizon, settings.emergencyLevel(), note -> notes.add(event.id(), note));
            if (!claims.complete()) {
                doubtfulEventIds.add(event.id());
            }
            if (event.period().isCancellation()) {
                notes.add(event.id(), "it is cancelled");
            } else if (timeline.size() == 0) {
                notes.add(event.id(), "it has no interval of any length");
            } else if (!timeline.end().isAfter(horizon.now())) {
                notes.add(event.id(), "it ended at " + timeline.end());
            }
            entries.add(new Entry(event, timeline, targeted));
            targeted.forEach(site -> assign(site, claims.all()));
        } catch (IllegalArgumentException e) {
            addUnreadable(event.id(), String.valueOf(e.getMessage()));
        }
    }

    void addUnreadable(String eventId, String why) {
        doubtfulEventIds.add(eventId);
        notes.add(eventId, "it cannot be used, and whatever it set before stands: " + why);
    }

    /** No target at all means every site, and so does the client's own name. */
    static List<SiteConfig> targeted(Set<String> targets, List<SiteConfig> sites, String clientName) {
        if (targets.isEmpty() || targets.contains(clientName)) {
            return sites;
        }
        return sites.stream()
                .filter(site -> !Collections.disjoint(targets, site.getOpenAdrTargets()))
                .toList();
    }

    private void assign(SiteConfig site, List<Claim> claims) {
        String currency = site.getTariff() == null ? "" : site.getTariff().getCurrency();
        List<Claim> ofSite = claimsBySite.computeIfAbsent(site.getSiteId(), id -> new ArrayList<>());
        for (Claim claim : claims) {
            // A tariff may name its currency by a sign such as $, which cannot be compared.
            if (claim.type() == Claim.Type.PRICE
                    && claim.currency() != null
                    && currency.matches("[A-Za-z]{3}")
                    && !currency.equalsIgnoreCase(claim.currency())) {
                notes.add(
                        claim.event().id(),
                        "its prices in %s are left out at sites billed in %s".formatted(claim.currency(), currency));
            } else {
                ofSite.add(claim);
            }
        }
    }

    List<Entry> entries() {
        return entries;
    }

    /** Events of which it is not known in full what they ask. */
    Set<String> doubtfulEventIds() {
        return doubtfulEventIds;
    }

    Map<String, List<Claim>> limitsBySite() {
        Map<String, List<Claim>> limits = new TreeMap<>();
        for (String siteId : claimsBySite.keySet()) {
            limits.put(siteId, soonest(siteId, MAX_SIGNALS_PER_SITE, Claim.Subject.CAPACITY, Claim.Subject.LEVEL));
        }
        return limits;
    }

    List<Claim> prices(String siteId) {
        return soonest(siteId, MAX_PRICES_PER_SITE, Claim.Subject.PRICE);
    }

    /** What is past the most comes in at a later poll, as earlier claims end. */
    private List<Claim> soonest(String siteId, int most, Claim.Subject... subjects) {
        List<Claim> claims = claimsBySite.getOrDefault(siteId, List.of());
        return Stream.of(subjects)
                .flatMap(subject -> Priorities.resolve(claims, subject).stream())
                .filter(claim ->
                        claim.end().isAfter(horizon.now()) && claim.start().isBefore(horizon.end()))
                .sorted(Comparator.comparing(Claim::start))
                .limit(most)
                .toList();
    }
}
