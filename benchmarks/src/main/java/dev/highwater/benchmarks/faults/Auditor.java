package dev.highwater.benchmarks.faults;

import dev.highwater.avro.Alert;
import dev.highwater.avro.AlertKind;
import dev.highwater.avro.ChargingSession;
import dev.highwater.avro.DemandPeak;
import dev.highwater.avro.LotSnapshot;
import dev.highwater.avro.Setpoint;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Start;
import dev.highwater.schemas.topic.Topic;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.simulator.ocpp.CircuitAudit;
import dev.highwater.simulator.ocpp.VirtualCharger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Holds the committed records against what the chargers really did. */
final class Auditor implements AutoCloseable {
    private static final Duration READ_WITHIN = Duration.ofMinutes(2);
    private static final Duration ARRIVE_WITHIN = Duration.ofSeconds(60);

    /** Chargers report whole Wh. */
    private static final double SESSION_TOLERANCE_KWH = 0.002;

    /** A window's edges fall between readings, and a late reading counts when it comes. */
    private static final double PEAK_TOLERANCE = 0.05;

    private static final double PEAK_TOLERANCE_KW = 0.1;

    private final Cluster cluster;
    private final List<Depot> depots;
    private final Instant opened = Instant.now();
    private final Set<String> seenLive = ConcurrentHashMap.newKeySet();
    private final Set<String> poison = new HashSet<>();
    private final Follower live;
    private Duration blind = Duration.ZERO;

    Auditor(Cluster cluster, List<Depot> depots) {
        this.cluster = cluster;
        this.depots = depots;
        live = Follower.start(
                cluster,
                Topics.SETPOINTS,
                Start.beginning(),
                record -> seenLive.add(key(Objects.requireNonNull(record.value()))));
    }

    void expectDeadLetter(RecordMetadata place) {
        poison.add(place.topic() + "/" + place.partition() + "/" + place.offset());
    }

    /** For this long no reading can arrive, and the controller takes every car to draw what it last did. */
    void allowForBlindness(Duration time) {
        blind = time;
    }

    /** Gives what has just happened some time to be published. */
    Findings audit() throws InterruptedException {
        Instant now = Instant.now();
        long deadline = System.nanoTime() + ARRIVE_WITHIN.toNanos();
        Map<String, List<Double>> stays = staysKwh();
        Findings findings;
        do {
            Thread.sleep(2000);
            findings = audit(now, stays);
        } while (!findings.allWell() && System.nanoTime() - deadline < 0);
        return findings;
    }

    /** How many sites have an alert of this kind now. */
    long sitesWith(AlertKind kind) {
        Map<String, Boolean> active = new HashMap<>();
        for (Alert alert : read(Topics.ALERTS)) {
            if (alert.getKind() == kind) {
                active.put(alert.getSiteId(), alert.getActive());
            }
        }
        return active.values().stream().filter(Boolean::booleanValue).count();
    }

    @Override
    public void close() {
        live.close();
    }

    private Findings audit(Instant now, Map<String, List<Double>> stays) {
        Map<String, LotSnapshot> snapshots = Follower.latest(cluster, Topics.LOT_SNAPSHOTS, READ_WITHIN);
        Map<String, List<DemandPeak>> published =
                read(Topics.DEMAND_PEAKS).stream().collect(Collectors.groupingBy(DemandPeak::getSiteId));
        List<String> complaints = new ArrayList<>();
        Tally peaks = Tally.NONE;
        double worstErrorKw = 0;
        for (Depot depot : depots) {
            String id = depot.site().id();
            List<DemandPeak> own = published.getOrDefault(id, List.of());
            LotSnapshot snapshot = Objects.requireNonNull(snapshots.get(id));
            double trueKw = depot.truePeakKw(opened, snapshot.getTime().isAfter(now) ? snapshot.getTime() : now);
            double errorKw = Math.abs(highestKw(own) - trueKw);
            double toleranceKw = PEAK_TOLERANCE_KW + PEAK_TOLERANCE * trueKw;
            double guessedKw = depot.highestKw() * Hours.of(blind) / Hours.of(Problem.INTERVAL);
            boolean kept = errorKw <= toleranceKw + guessedKw && highestKw(snapshot.getPeaks()) == highestKw(own);
            if (!kept) {
                complaints.add("%s peaked at %.2f kW; published %.2f, in the snapshot %.2f"
                        .formatted(id, trueKw, highestKw(own), highestKw(snapshot.getPeaks())));
            }
            long windows =
                    own.stream().map(DemandPeak::getWindowStart).distinct().count();
            peaks = peaks.plus(new Tally(trueKw > toleranceKw ? 1 : 0, kept ? 0 : 1, own.size() - windows));
            worstErrorKw = Math.max(worstErrorKw, errorKw);
        }
        Tally sessions = sessions(stays, complaints);
        return new Findings(
                highestShareOfRating(), setpoints(), sessions, peaks, worstErrorKw, deadLetters(), complaints);
    }

    private double highestShareOfRating() {
        return depots.stream()
                .flatMap(depot -> CircuitAudit.of(depot.site(), depot.chargers()).circuits().stream())
                .mapToDouble(circuit -> circuit.peakAmps() / circuit.ratingAmps())
                .max()
                .orElseThrow();
    }

    /** A setpoint that a reader has seen, or that a charger has answered, must still be there. */
    private Tally setpoints() {
        Set<String> expected = new HashSet<>(seenLive);
        read(Topics.SETPOINT_ACKS)
                .forEach(ack -> expected.add(port(ack.getChargerId(), ack.getConnectorId()) + "#" + ack.getSequence()));
        return Tally.of(
                expected, read(Topics.SETPOINTS).stream().map(Auditor::key).toList());
    }

    /** A port's n-th stay must be its n-th session, with the same energy. */
    private Tally sessions(Map<String, List<Double>> stays, List<String> complaints) {
        Map<String, List<ChargingSession>> published = read(Topics.CHARGING_SESSIONS).stream()
                .collect(Collectors.groupingBy(each -> port(each.getChargerId(), each.getConnectorId())));
        Tally tally = Tally.NONE;
        for (Map.Entry<String, List<Double>> port : staysKwh().entrySet()) {
            List<ChargingSession> sessions = published.getOrDefault(port.getKey(), List.of());
            List<Double> expectedKwh = stays.getOrDefault(port.getKey(), List.of());
            long lost = IntStream.range(0, expectedKwh.size())
                    .filter(n -> n >= sessions.size()
                            || Math.abs(sessions.get(n).getEnergyKwh() - expectedKwh.get(n)) > SESSION_TOLERANCE_KWH)
                    .count();
            long distinct = sessions.stream()
                    .map(ChargingSession::getSessionId)
                    .distinct()
                    .count();
            long doubled = sessions.size() - Math.min(distinct, port.getValue().size());
            if (lost + doubled > 0) {
                complaints.add("%s had %d stays and has %d sessions, %d of them wrong or missing"
                        .formatted(port.getKey(), port.getValue().size(), sessions.size(), lost));
            }
            tally = tally.plus(new Tally(expectedKwh.size(), lost, doubled));
        }
        return tally;
    }

    /** A good record that was dead-lettered counts as lost. */
    private Tally deadLetters() {
        List<String> places = read(Topics.DEAD_LETTERS).stream()
                .map(letter -> letter.getTopic() + "/" + letter.getPartition() + "/" + letter.getOffset())
                .toList();
        long good = places.stream().filter(place -> !poison.contains(place)).count();
        return Tally.of(poison, places).plus(new Tally(0, good, 0));
    }

    private Map<String, List<Double>> staysKwh() {
        Map<String, List<Double>> stays = new HashMap<>();
        for (Depot depot : depots) {
            for (VirtualCharger charger : depot.chargers()) {
                for (int id = 1; id <= charger.hardware().connectors(); id++) {
                    stays.put(port(charger.hardware().id(), id), charger.finishedStaysKwh(id));
                }
            }
        }
        return stays;
    }

    private <V extends SpecificRecord> List<V> read(Topic<V> topic) {
        return Follower.readAll(cluster, topic, READ_WITHIN).stream()
                .map(record -> Objects.requireNonNull(record.value()))
                .toList();
    }

    private static double highestKw(List<DemandPeak> peaks) {
        return peaks.stream().mapToDouble(DemandPeak::getPeakKw).max().orElse(0);
    }

    private static String key(Setpoint setpoint) {
        return port(setpoint.getChargerId(), setpoint.getConnectorId()) + "#" + setpoint.getSequence();
    }

    private static String port(String chargerId, int connectorId) {
        return chargerId + "/" + connectorId;
    }
}
