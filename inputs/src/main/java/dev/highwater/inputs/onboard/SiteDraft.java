package dev.highwater.inputs.onboard;

import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Policy;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A first site file, from what a sessions export shows. What an export cannot show is marked CHECK.
 *
 * @param limitKw null to estimate it from the sessions
 * @param tariff the URDB file's path from the site file; null for none
 */
public record SiteDraft(
        String id,
        ZoneId zone,
        @Nullable Double limitKw,
        @Nullable String tariff,
        List<RecordedSession> sessions) {

    /** Usual chargers from the smallest up; the last stands for any DC charger. */
    private static final List<Charger> AMERICAN = List.of(
            size(208, 1, 32),
            size(240, 1, 32),
            size(240, 1, 48),
            size(240, 1, 80),
            size(277, 3, 60),
            size(277, 3, 180),
            size(277, 3, 420));

    private static final List<Charger> ELSEWHERE = List.of(
            size(230, 1, 32),
            size(230, 3, 16),
            size(230, 3, 32),
            size(230, 3, 72),
            size(230, 3, 217),
            size(230, 3, 500));

    /** Times are often rounded to the minute, which makes short stays look faster than they were. */
    private static final double SHORTEST_TELLING_HOURS = 0.25;

    private static final double POWER_TOLERANCE = 1.05;

    public String yaml() {
        Map<String, List<RecordedSession>> stations = sessions.stream()
                .collect(Collectors.groupingBy(RecordedSession::stationId, TreeMap::new, Collectors.toList()));
        List<Charger> sizes = stations.values().stream()
                .map(this::sizeOf)
                .sorted((a, b) -> Double.compare(a.maxKw(), b.maxKw()))
                .toList();
        Charger usual = sizes.get(sizes.size() / 2);
        return """
                # Drafted from %s between %s and %s.
                # Settle each CHECK before this file controls real chargers. docs/site-file.md explains every key.
                id: %s
                timezone: %s

                # The most that building plus charging less solar may draw at the meter.
                %s

                %s

                # CHECK against the nameplates: these are the smallest usual sizes that fit the sessions.
                # kW = volts x amps x phases / 1000, for each connector.
                chargerDefaults: {%s}

                # CHECK: each id must be the one that the charger connects with over OCPP.
                chargers:
                %s
                # CHECK: list the breakers, then give each charger its place, such as 'circuit: panel-a, lines: [L1, L2]'.
                # Until then only limitKw holds the chargers back.
                # circuits:
                #   - {id: panel-a, amps: 100}

                # policy:
                #   energyValue: %s   # what one delivered kWh is worth; lower it to give up energy for a smaller bill
                """.formatted(
                        Words.count(sessions.size(), "session"),
                        day(sessions.get(0)),
                        day(sessions.get(sessions.size() - 1)),
                        scalar(id),
                        scalar(zone.getId()),
                        limitLines(usual),
                        tariffLines(),
                        rating(usual),
                        stations.entrySet().stream()
                                .map(station -> chargerLine(station.getKey(), station.getValue(), usual))
                                .collect(Collectors.joining()),
                        Words.plain(Policy.DEFAULT.energyValue()));
    }

    private String limitLines(Charger usual) {
        if (limitKw != null) {
            return "limitKw: " + Words.plain(limitKw);
        }
        return "# CHECK: this is only what the chargers drew with each stay's energy spread evenly. It leaves out the building.\n"
                + "limitKw: " + Words.plain(Math.ceil(Math.max(usual.maxKw(), evenPeakKw())));
    }

    private String tariffLines() {
        return tariff != null ? "tariff: " + scalar(tariff) : """
                # CHECK: without a tariff, energy is free and there is no demand charge. Name a URDB file, or write the rates:
                # tariff: {currency: USD, energy: 0.15, demand: 18}""";
    }

    private String chargerLine(String station, List<RecordedSession> stays, Charger usual) {
        int ports = stays.stream().mapToInt(RecordedSession::port).max().orElse(1);
        Charger size = sizeOf(stays);
        // Slow stays prove little, since cars fill up and then stand; only DC beside AC is a different machine.
        boolean differs = size.maxKw() > usual.maxKw() || size.maxKw() * 2 < usual.maxKw();
        return "  - {id: %s%s%s}   # %s\n"
                .formatted(
                        scalar(station),
                        ports > 1 ? ", connectors: " + ports : "",
                        differs ? ", " + rating(size) : "",
                        Words.count(stays.size(), "session"));
    }

    /** The smallest size that could have given nearly all of these stays their energy. */
    private Charger sizeOf(List<RecordedSession> stays) {
        double[] meansKw =
                stays.stream().mapToDouble(SiteDraft::meanKw).sorted().toArray();
        double seenKw = meansKw[(int) (meansKw.length * 0.97)];
        List<Charger> sizes = zone.getId().matches("(America|US|Canada)/.*|Pacific/Honolulu") ? AMERICAN : ELSEWHERE;
        return sizes.stream()
                .filter(size -> size.maxKw() * POWER_TOLERANCE >= seenKw)
                .findFirst()
                .orElse(sizes.get(sizes.size() - 1));
    }

    private double evenPeakKw() {
        Map<Instant, Double> changesKw = new TreeMap<>();
        for (RecordedSession stay : sessions) {
            changesKw.merge(stay.arrival(), meanKw(stay), Double::sum);
            changesKw.merge(stay.departure(), -meanKw(stay), Double::sum);
        }
        double kw = 0;
        double peakKw = 0;
        for (double change : changesKw.values()) {
            kw += change;
            peakKw = Math.max(peakKw, kw);
        }
        return peakKw;
    }

    private LocalDate day(RecordedSession stay) {
        return LocalDate.ofInstant(stay.arrival(), zone);
    }

    private static double meanKw(RecordedSession stay) {
        return stay.energyKwh() / Math.max(stay.hours(), SHORTEST_TELLING_HOURS);
    }

    private static Charger size(double volts, int phases, double amps) {
        return Charger.of("", volts, phases, amps);
    }

    private static String rating(Charger size) {
        return "volts: %s, phases: %s, maxAmps: %s"
                .formatted(Words.plain(size.volts()), size.phases(), Words.plain(size.maxAmps()));
    }

    /** Quoted unless it is a plain word, so that a station's name cannot become YAML. */
    private static String scalar(String text) {
        if (text.matches("(?!(?i)null$)[A-Za-z][\\w./-]*")) {
            return text;
        }
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().forEach(each -> {
            if (each == '"' || each == '\\') {
                quoted.append('\\').appendCodePoint(each);
            } else if ((each >= ' ' && each <= '~') || Character.isLetterOrDigit(each)) {
                quoted.appendCodePoint(each);
            } else {
                quoted.append("\\U%08X".formatted(each));
            }
        });
        return quoted.append('"').toString();
    }
}
