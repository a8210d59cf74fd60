package dev.highwater.streams.topology;

import dev.highwater.inputs.site.SiteConfigs;
import dev.highwater.optimizer.control.SiteController;
import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.LotSnapshot;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.output.Setpoint;
import dev.highwater.optimizer.state.StatePart;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.streams.wire.OutputRecords;
import dev.highwater.streams.wire.SnapshotRecords;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One site's controller, kept in memory, with all that it changes written through to the stores. If it throws, nothing
 * of that call is stored or published, an alert says so, and it is built again from the stores.
 */
final class HostedSite {
    private static final Logger LOG = LoggerFactory.getLogger(HostedSite.class);
    private static final Duration REST_AFTER_FAILURE = Duration.ofSeconds(10);

    /** Calls on a controller, which add to the outputs. */
    interface Work {
        void on(SiteController controller, List<Output> outputs);
    }

    /** What came of some work: the outputs that were published, and what went wrong if anything did. */
    record Outcome(List<Output> outputs, @Nullable String trouble) {
        int setpoints() {
            return (int) outputs.stream().filter(Setpoint.class::isInstance).count();
        }
    }

    private final String id;
    private final SiteStores stores;
    private final Outlet outlet;
    private final ControllerMeters meters;
    private SiteProfile profile;
    private @Nullable SiteController controller;
    private Agenda agenda = new Agenda();
    private Instant restsUntil = Instant.EPOCH;
    private @Nullable String loadFailure;
    private boolean hasClock;

    HostedSite(String id, SiteProfile profile, SiteStores stores, Outlet outlet, ControllerMeters meters) {
        this.id = id;
        this.profile = profile;
        this.stores = stores;
        this.outlet = outlet;
        this.meters = meters;
    }

    String id() {
        return id;
    }

    SiteProfile profile() {
        return profile;
    }

    Agenda agenda() {
        return agenda;
    }

    /** False until the controller has stored something. Ask within {@link Work}. */
    boolean hasClock() {
        return hasClock;
    }

    /** A controller that has yet to be built is due at once. */
    Instant planDueAt() {
        return controller == null ? Instant.EPOCH : controller.planDueAt();
    }

    Instant allocationDueAt() {
        return controller == null ? Instant.EPOCH : controller.allocationDueAt();
    }

    /** A failure is likely to repeat, so it is not tried again at once. */
    boolean rests(Instant now) {
        return now.isBefore(restsUntil);
    }

    /** The controller is built anew when it is next needed. */
    void reconfigure(SiteProfile other) {
        save(other);
        unload();
        restsUntil = Instant.EPOCH;
    }

    /** An event that the controller refuses or fails on is the outcome's trouble, and stops no decisions. */
    Outcome observe(SiteEvent event, Supplier<Instant> at, Instant now) {
        List<String> refusal = new ArrayList<>(0);
        Outcome outcome = attempt(now, (running, outputs) -> {
            try {
                running.observe(event, at.get(), outputs);
            } catch (IllegalArgumentException e) {
                refusal.add(Failures.describe(e));
            }
        });
        return refusal.isEmpty() ? outcome : new Outcome(outcome.outputs(), refusal.get(0));
    }

    Outcome decide(Instant now, Work work) {
        Outcome outcome = attempt(now, work);
        if (outcome.trouble() != null) {
            restsUntil = now.plus(REST_AFTER_FAILURE);
        }
        return outcome;
    }

    /** Ends the CONTROLLER_FAILED alert, if there is one. */
    void recovered(Instant now) {
        if (profile.failure() != null) {
            announce(new Alert(Alert.Kind.CONTROLLER_FAILED, "", false, now, "The site is controlled again."));
            save(profile.withFailure(null));
        }
    }

    /** A snapshot that cannot be made is logged; it must not cost the site its control. */
    void publishSnapshot() {
        LotSnapshot snapshot = snapshot();
        if (snapshot != null) {
            meters.headroom(this, snapshot.limitKw() - snapshot.buildingKw() - snapshot.chargingKw());
            Record<byte[], Outlet.Addressed> record;
            try {
                record = outlet.prepare(SnapshotRecords.of(id, snapshot, activeAlerts(snapshot)));
            } catch (RuntimeException e) {
                LOG.warn("The snapshot of site {} cannot be published: {}", id, Failures.describe(e));
                return;
            }
            outlet.send(record);
        }
    }

    /** Ends the site's alerts, withdraws its snapshot and deletes its state. */
    void remove(Instant now) {
        if (controller == null) {
            attempt(now, (running, outputs) -> running.beginPlan(now, outputs));
        }
        for (Alert alert : activeAlerts(snapshot())) {
            announce(new Alert(alert.kind(), alert.subject(), false, now, "The site was removed."));
        }
        outlet.send(Topics.LOT_SNAPSHOTS.name(), id, null);
        stores.delete(id);
        unload();
    }

    /** Drops all that is only in memory. */
    void unload() {
        controller = null;
        loadFailure = null;
        agenda.abandonPlan();
        agenda = new Agenda(agenda.sources);
        meters.forget(this);
    }

    private Outcome attempt(Instant now, Work work) {
        if (loadFailure != null && rests(now)) {
            return new Outcome(List.of(), loadFailure);
        }
        List<Output> outputs = new ArrayList<>();
        List<Runnable> writes;
        List<Record<byte[], Outlet.Addressed>> records = new ArrayList<>();
        try {
            SiteController running = controller != null ? controller : load();
            work.on(running, outputs);
            writes = stores.prepare(id, running.drainChanges());
            outputs.forEach(output -> records.add(outlet.prepare(OutputRecords.of(id, output))));
        } catch (KafkaException e) {
            // Trouble with the store or the transaction is the task's, and Kafka Streams recovers from it.
            throw e;
        } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
            return new Outcome(List.of(), fail(e, now));
        }
        hasClock |= !writes.isEmpty();
        writes.forEach(Runnable::run);
        records.forEach(outlet::send);
        return new Outcome(outputs, null);
    }

    private SiteController load() {
        List<StatePart> stored = stores.load(id);
        controller = new SiteController(SiteConfigs.toSite(profile.config().unpack()), stored);
        hasClock = !stored.isEmpty();
        loadFailure = null;
        return controller;
    }

    private String fail(Throwable failure, Instant now) {
        String reason = "the controller of site %s failed: %s".formatted(id, Failures.describe(failure));
        boolean wasLoaded = controller != null;
        unload();
        meters.siteFailure();
        if (!wasLoaded) {
            loadFailure = reason;
            restsUntil = now.plus(REST_AFTER_FAILURE);
        }
        if (profile.failure() == null) {
            LOG.error("The controller of site {} failed and will be built again from its stored state", id, failure);
            Alert alert = new Alert(
                    Alert.Kind.CONTROLLER_FAILED,
                    "",
                    true,
                    now,
                    "The controller failed and is being restarted: " + Failures.describe(failure));
            announce(alert);
            save(profile.withFailure(alert));
        }
        return reason;
    }

    private @Nullable LotSnapshot snapshot() {
        try {
            return controller == null ? null : controller.snapshot();
        } catch (RuntimeException e) {
            LOG.warn("The snapshot of site {} cannot be made", id, e);
            return null;
        }
    }

    private List<Alert> activeAlerts(@Nullable LotSnapshot snapshot) {
        return Stream.concat(
                        snapshot == null ? Stream.empty() : snapshot.alerts().stream(),
                        Stream.ofNullable(profile.failure()))
                .toList();
    }

    private void announce(Alert alert) {
        outlet.send(outlet.prepare(OutputRecords.of(id, alert)));
    }

    private void save(SiteProfile other) {
        profile = other;
        stores.save(id, other);
    }
}
