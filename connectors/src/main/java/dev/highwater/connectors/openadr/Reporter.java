package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.avro.OpenAdrEventProgress;
import dev.highwater.avro.SiteConfig;
import dev.highwater.connectors.bridge.Fingerprint;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the reports that have fallen due, once each. What was sent is kept in the state topic. After a restart or a
 * failed call that may be behind, so the server is first asked whether it has a report of that name.
 */
final class Reporter {
    /** A report that could not be sent within this time is given up. */
    static final Duration CATCH_UP = Duration.ofDays(2);

    /** How long a report waits for a site whose load is not in yet; longer than any demand window. */
    static final Duration PATIENCE = Duration.ofMinutes(75);

    private static final Logger LOG = LoggerFactory.getLogger(Reporter.class);
    private static final int MAX_PER_POLL = 20;

    private final String clientName;
    private final VenState state;
    private final SiteLoads loads;
    private final Notes notes;
    private final VenMeters meters;

    /** The series whose latest report this process saw the server take. */
    private final Set<String> inStep = new HashSet<>();

    private int allowance;

    Reporter(String clientName, VenState state, SiteLoads loads, Notes notes, VenMeters meters) {
        this.clientName = clientName;
        this.state = state;
        this.loads = loads;
        this.notes = notes;
        this.meters = meters;
    }

    void sendDue(Vtn vtn, List<Agenda.Entry> entries, Instant now) throws InterruptedException {
        allowance = MAX_PER_POLL;
        inStep.retainAll(entries.stream()
                .flatMap(
                        entry -> entry.event().reportRequests().stream().map(request -> series(entry.event(), request)))
                .collect(Collectors.toSet()));
        for (Agenda.Entry entry : entries) {
            for (ReportRequest request : entry.event().reportRequests()) {
                try {
                    sendDue(vtn, entry, request, now);
                } catch (IllegalArgumentException e) {
                    notes.add(
                            entry.event().id(),
                            "its request for %s is not answered: %s".formatted(request.payloadType(), e.getMessage()));
                } catch (VtnException e) {
                    meters.report("failed");
                    notes.add(entry.event().id(), "a report was not taken and will be tried again: " + e.getMessage());
                    // Each call to a server that has gone quiet would hold up the next poll.
                    if (!e.isRefusal()) {
                        return;
                    }
                }
            }
        }
    }

    private void sendDue(Vtn vtn, Agenda.Entry entry, ReportRequest request, Instant now)
            throws VtnException, InterruptedException {
        ReportBody body = new ReportBody(request);
        SortedMap<String, LoadHistory> loadBySite = new TreeMap<>();
        for (SiteConfig site : Agenda.targeted(request.targets(), entry.sites(), clientName)) {
            loadBySite.put(site.getSiteId(), loads.of(site.getSiteId()));
        }
        if (loadBySite.isEmpty()) {
            throw new IllegalArgumentException("it is for none of the sites");
        }
        for (ReportSchedule.Due due : owed(entry, request, now)) {
            boolean settled = loadBySite.values().stream()
                    .noneMatch(load -> load.settledUntil().isBefore(due.time()));
            if (allowance == 0 || (!settled && now.isBefore(due.time().plus(PATIENCE)))) {
                return;
            }
            List<Timeline.Slot> slots = due.slots(entry.timeline());
            Instant start = slots.get(0).start();
            if (loadBySite.values().stream()
                    .allMatch(load -> load.measure(start, due.time()).covered().isZero())) {
                notes.add(entry.event().id(), "no load was measured for its report due at " + due.time());
                continue;
            }
            allowance--;
            String series = series(entry.event(), request);
            String name = series + "-" + due.time().getEpochSecond();
            if (inStep.remove(series) || !namesOnServer(vtn, entry.event()).contains(name)) {
                post(vtn, entry.event(), name, body.write(slots, loadBySite));
                inStep.add(series);
            }
            OpenAdrEventProgress progress = state.progress(entry.event().id(), now);
            Map<String, Long> reported = new HashMap<>(progress.getReportedUntilMs());
            reported.put(request.key(), due.time().toEpochMilli());
            state.events.put(entry.event().id(), new OpenAdrEventProgress(progress.getFirstSeen(), reported));
        }
    }

    /** Begins the name of each report. The event is in it because a server may want names to be unique. */
    private String series(Event event, ReportRequest request) {
        return request.payloadType() + "-" + Fingerprint.hex(clientName, event.id(), request.key());
    }

    private List<ReportSchedule.Due> owed(Agenda.Entry entry, ReportRequest request, Instant now) {
        Instant oldest = now.minus(CATCH_UP);
        if (entry.timeline().end().isBefore(oldest)) {
            return List.of();
        }
        OpenAdrEventProgress progress = state.progress(entry.event().id(), now);
        Instant reportedUntil =
                Instant.ofEpochMilli(progress.getReportedUntilMs().getOrDefault(request.key(), 0L));
        List<ReportSchedule.Due> due =
                ReportSchedule.between(request, entry.timeline(), Times.later(oldest, reportedUntil), now);
        // Of the reports due before a client first reads the event, it owes only the last (User Guide 7.5).
        long missed = due.stream()
                .filter(report -> report.time().isBefore(progress.getFirstSeen()))
                .count();
        return due.subList((int) Math.max(0, missed - 1), due.size());
    }

    private void post(Vtn vtn, Event event, String name, ObjectNode report) throws VtnException, InterruptedException {
        report.put("eventID", event.id()).put("clientName", clientName).put("reportName", name);
        if (vtn.version() == OpenAdrVersion.V3_0) {
            report.put("programID", event.programId());
        }
        try {
            vtn.post("/reports", report);
            meters.report("sent");
            LOG.info("Sent the OpenADR report {}", name);
        } catch (VtnException e) {
            if (e.status() != 409) {
                throw e;
            }
            notes.add(event.id(), "the server says that it has report %s already: %s".formatted(name, e.getMessage()));
        }
    }

    private Set<String> namesOnServer(Vtn vtn, Event event) throws VtnException, InterruptedException {
        Set<String> names = new HashSet<>();
        String filter =
                "eventID=%s&clientName=%s&".formatted(JsonCalls.encode(event.id()), JsonCalls.encode(clientName));
        try {
            vtn.list("/reports", filter).forEach(report -> names.add(EventParser.text(report, "reportName")));
        } catch (VtnException e) {
            if (!e.isRefusal()) {
                throw e;
            }
        }
        return names;
    }
}
