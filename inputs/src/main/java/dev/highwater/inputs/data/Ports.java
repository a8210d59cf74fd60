package dev.highwater.inputs.data;

import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Puts stays in order and gives each an id and a port of its own. */
final class Ports {
    private static final Comparator<Unplaced> BY_ARRIVAL = Comparator.comparing(
            Unplaced::session,
            Comparator.comparing(RecordedSession::arrival)
                    .thenComparing(RecordedSession::stationId)
                    .thenComparing(RecordedSession::departure)
                    .thenComparing(RecordedSession::id));

    /** A stay with the id and port that the file gives it, either of which may be empty. */
    record Unplaced(RecordedSession session, String port) {}

    private final Findings findings;
    private final Map<String, Station> stations = new HashMap<>();
    private final Set<String> ids = new HashSet<>();
    private final Map<String, Integer> repeats = new HashMap<>();
    private int moved;

    private Ports(Findings findings) {
        this.findings = findings;
    }

    static List<RecordedSession> assign(List<Unplaced> stays, Findings findings) {
        Ports ports = new Ports(findings);
        stays.forEach(stay -> ports.station(stay).name(stay.port()));
        List<RecordedSession> sessions = new ArrayList<>();
        for (Unplaced stay : stays.stream().sorted(BY_ARRIVAL).toList()) {
            sessions.add(ports.place(stay, sessions.size() + 1));
        }
        if (ports.moved > 0) {
            findings.note("%s that overlapped another on the same station got another port"
                    .formatted(Words.count(ports.moved, "stay")));
        }
        return sessions;
    }

    private Station station(Unplaced stay) {
        return stations.computeIfAbsent(stay.session().stationId(), first -> new Station());
    }

    private RecordedSession place(Unplaced stay, int ordinal) {
        RecordedSession session = stay.session();
        Station station = station(stay);
        int port = station.number(stay.port());
        if (!station.isFree(port, session.arrival())) {
            moved++;
            port = 1;
            while (!station.isFree(port, session.arrival())) {
                port++;
            }
        }
        if (port > Site.MAX_PORTS) {
            throw findings.error("station %s needs more than the limit of %s ports; check --column station_id=NAME"
                    .formatted(Words.quote(session.stationId()), Site.MAX_PORTS));
        }
        station.busyUntil.put(port, session.departure());
        // A garage recorded as one station may hold more cars than a charger can have connectors.
        int part = (port - 1) / Charger.MAX_CONNECTORS;
        return session.placed(
                uniqueId(session.id().isEmpty() ? Integer.toString(ordinal) : session.id()),
                session.stationId() + (part == 0 ? "" : "~" + (part + 1)),
                (port - 1) % Charger.MAX_CONNECTORS + 1);
    }

    private String uniqueId(String wanted) {
        String id = wanted;
        while (!ids.add(id)) {
            id = wanted + "~" + (repeats.merge(wanted, 1, Integer::sum) + 1);
            findings.note("different stays share a session id; the later ones get ~2, ~3 and so on after it");
        }
        return id;
    }

    private static final class Station {
        private final Map<Integer, Instant> busyUntil = new HashMap<>();
        private final Set<String> names = new TreeSet<>();
        private final Map<String, Integer> numbers = new HashMap<>();

        void name(String port) {
            if (!port.isEmpty()) {
                names.add(port);
            }
        }

        /** Ports keep their numbers. Letters and serial numbers are counted off in alphabetical order. */
        int number(String port) {
            if (numbers.isEmpty()) {
                boolean numbered = names.stream()
                        .allMatch(name ->
                                name.matches("0?[1-9]\\d?") && Integer.parseInt(name) <= Charger.MAX_CONNECTORS);
                names.forEach(name -> numbers.put(name, numbered ? Integer.parseInt(name) : numbers.size() + 1));
            }
            return numbers.getOrDefault(port, 1);
        }

        boolean isFree(int port, Instant time) {
            return !busyUntil.getOrDefault(port, time).isAfter(time);
        }
    }
}
