package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.highwater.connectors.bridge.Fingerprint;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads all the events that the server has for this client. */
final class EventFeed {
    private static final Logger LOG = LoggerFactory.getLogger(EventFeed.class);

    /**
     * One complete poll.
     *
     * @param unreadable why, by event id
     */
    record Listing(Vtn vtn, List<Event> events, Map<String, String> unreadable) {
        Set<String> ids() {
            Set<String> ids = new TreeSet<>(unreadable.keySet());
            events.forEach(event -> ids.add(event.id()));
            return ids;
        }
    }

    private final VenSettings settings;
    private final InstantSource clock;
    private final JsonCalls calls;
    private @Nullable Vtn known;
    private boolean lastPollSucceeded;
    private @Nullable Set<String> lastIds;

    EventFeed(VenSettings settings, InstantSource clock) {
        this.settings = settings;
        this.clock = clock;
        this.calls = new JsonCalls(settings.tls());
    }

    Listing poll(Set<String> targets) throws VtnException, InterruptedException {
        Vtn vtn = known != null && lastPollSucceeded ? known : discover();
        boolean fresh = !lastPollSucceeded;
        lastPollSucceeded = false;
        SortedMap<String, JsonNode> events = read(vtn, targets);
        if (lastIds == null || !events.keySet().containsAll(lastIds)) {
            // A deletion between two pages shifts the list and hides a live event, so believe only a second look.
            events.putAll(read(vtn, targets));
        }
        Listing listing = parse(vtn, events);
        if (fresh) {
            LOG.info("Polling {} as OpenADR {}; it lists {} events", settings.url(), vtn.version(), events.size());
        }
        known = vtn;
        lastPollSucceeded = true;
        lastIds = listing.ids();
        return listing;
    }

    /**
     * A server that has failed may have been upgraded. It is never taken to have gone back to 3.0: a stray 404 would then
     * hide every targeted event, and so cancel it.
     */
    private Vtn discover() throws VtnException, InterruptedException {
        Vtn found = Vtn.discover(calls, settings, clock);
        return known != null && known.version() == OpenAdrVersion.V3_1 && found.version() == OpenAdrVersion.V3_0
                ? known
                : found;
    }

    private SortedMap<String, JsonNode> read(Vtn vtn, Set<String> targets) throws VtnException, InterruptedException {
        SortedMap<String, JsonNode> events = new TreeMap<>();
        for (String filter : filters(vtn.version(), targets)) {
            for (JsonNode event : vtn.list("/events", filter)) {
                String id = EventParser.text(event, "id");
                JsonNode earlier = events.put(id.isEmpty() ? "unnamed-" + Fingerprint.hex(event) : id, event);
                // A 3.1 server may show only the targets that were asked for.
                if (earlier != null && event.path("targets") instanceof ArrayNode shown) {
                    Set<JsonNode> present = Set.copyOf(shown.valueStream().toList());
                    earlier.path("targets")
                            .valueStream()
                            .filter(target -> !present.contains(target))
                            .forEach(shown::add);
                }
            }
        }
        return events;
    }

    /** 3.1 shows a targeted event only to a request that names the target. Servers differ on what two in one mean. */
    private List<String> filters(OpenAdrVersion version, Set<String> targets) {
        List<String> programs = settings.programIds().isEmpty()
                ? List.of("")
                : settings.programIds().stream()
                        .map(id -> "programID=" + JsonCalls.encode(id) + "&")
                        .toList();
        List<String> filters = new ArrayList<>(programs);
        if (version == OpenAdrVersion.V3_1) {
            for (String target : new TreeSet<>(targets)) {
                programs.forEach(program -> filters.add(program + "targets=" + JsonCalls.encode(target) + "&"));
            }
        }
        return filters;
    }

    private static Listing parse(Vtn vtn, SortedMap<String, JsonNode> listed)
            throws VtnException, InterruptedException {
        List<Event> events = new ArrayList<>();
        Map<String, String> unreadable = new TreeMap<>();
        Map<String, Map<String, Event.Units>> programUnits = new HashMap<>();
        for (Map.Entry<String, JsonNode> entry : listed.entrySet()) {
            try {
                Event event = EventParser.parse(entry.getValue(), Map.of());
                if (event.id().isEmpty()) {
                    throw new IllegalArgumentException("it has no id");
                }
                if (!event.programId().isEmpty() && Claims.lacksUnits(event)) {
                    Map<String, Event.Units> defaults = programUnits.get(event.programId());
                    if (defaults == null) {
                        defaults = unitsOfProgram(vtn, event.programId());
                        programUnits.put(event.programId(), defaults);
                    }
                    event = EventParser.parse(entry.getValue(), defaults);
                }
                events.add(event);
            } catch (IllegalArgumentException e) {
                unreadable.put(entry.getKey(), String.valueOf(e.getMessage()));
            }
        }
        return new Listing(vtn, events, unreadable);
    }

    private static Map<String, Event.Units> unitsOfProgram(Vtn vtn, String programId)
            throws VtnException, InterruptedException {
        try {
            return EventParser.units(vtn.get("/programs/" + JsonCalls.encode(programId)));
        } catch (VtnException e) {
            if (e.isRefusal()) {
                return Map.of();
            }
            throw e;
        }
    }
}
