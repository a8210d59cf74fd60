package dev.highwater.connectors.openadr;

import dev.highwater.avro.SiteConfig;
import dev.highwater.connectors.bridge.Deliveries;
import dev.highwater.connectors.bridge.LatestSignals;
import dev.highwater.connectors.bridge.Routine;
import dev.highwater.connectors.bridge.SiteDirectory;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.ClusterException;
import dev.highwater.schemas.client.Follower;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.client.Start;
import dev.highwater.schemas.topic.Topics;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The OpenADR client for one server. Each poll reads every event, steers the sites by them and sends due reports. */
public final class Ven implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Ven.class);
    private static final Duration KAFKA_TIMEOUT = Duration.ofSeconds(60);

    /** The parts that need the stored state, which Kafka may not be there to give at the start. */
    private record Restored(VenState state, Steering steering, Reporter reporter, Follower snapshots) {}

    private final VenSettings settings;
    private final Cluster cluster;
    private final InstantSource clock;
    private final Deliveries deliveries;
    private final VenMeters meters;
    private final EventFeed feed;
    private final SiteDirectory directory;
    private final LatestSignals signals;
    private final SiteLoads loads = new SiteLoads();
    private final Notes notes = new Notes(LOG::warn);
    private volatile @Nullable Restored restored;
    private @Nullable Routine polling;
    private EventFeed.@Nullable Listing listing;
    private @Nullable String trouble;

    Ven(VenSettings settings, Cluster cluster, Publisher publisher, MeterRegistry registry, InstantSource clock) {
        this.settings = settings;
        this.cluster = cluster;
        this.clock = clock;
        deliveries = new Deliveries(publisher, KAFKA_TIMEOUT);
        meters = new VenMeters(registry);
        feed = new EventFeed(settings, clock);
        directory = new SiteDirectory(cluster);
        signals = new LatestSignals(cluster, clock);
    }

    /** Returns at once; neither the server nor Kafka need be there yet. */
    public static Ven start(VenSettings settings, Cluster cluster, Publisher publisher, MeterRegistry registry) {
        Ven ven = new Ven(settings, cluster, publisher, registry, InstantSource.system());
        ven.polling = Routine.start("openadr", settings.pollInterval(), ven::poll);
        return ven;
    }

    void poll() throws InterruptedException {
        try {
            poll(restore());
        } catch (ClusterException e) {
            failed(e);
        }
    }

    private void poll(Restored parts) throws InterruptedException {
        List<SiteConfig> sites = directory.all().stream()
                .filter(site ->
                        settings.siteIds().isEmpty() || settings.siteIds().contains(site.getSiteId()))
                .toList();
        boolean fresh = refresh(sites);
        EventFeed.Listing events = listing;
        if (events == null) {
            return;
        }
        Horizon horizon = Horizon.at(clock.instant());
        VenState state = parts.state();
        notes.startPoll();
        Agenda agenda = new Agenda(settings, sites, horizon, notes);
        events.unreadable().forEach(agenda::addUnreadable);
        for (Event event : events.events()) {
            agenda.add(
                    event,
                    events.vtn().version(),
                    seen -> state.progress(seen.id(), horizon.now()).getFirstSeen());
        }
        Set<String> siteIds = sites.stream().map(SiteConfig::getSiteId).collect(Collectors.toSet());
        parts.steering().follow(agenda, siteIds, horizon, fresh);
        if (parts.snapshots().isCaughtUp()) {
            loads.save(state, siteIds);
            if (fresh) {
                parts.reporter().sendDue(events.vtn(), agenda.entries(), horizon.now());
            }
        }
        if (fresh) {
            state.forgetEventsOtherThan(events.ids(), horizon.now());
            meters.pollSucceeded(
                    horizon.now(),
                    events.ids().size(),
                    agenda.doubtfulEventIds().size());
            if (trouble != null) {
                LOG.info("OpenADR polls succeed again");
                trouble = null;
            }
        }
    }

    private boolean refresh(List<SiteConfig> sites) throws InterruptedException {
        Set<String> targets = new HashSet<>(Set.of(settings.clientName()));
        sites.forEach(site -> targets.addAll(site.getOpenAdrTargets()));
        try {
            listing = feed.poll(targets);
            return true;
        } catch (VtnException e) {
            failed(e);
            return false;
        }
    }

    private void failed(Exception failure) {
        meters.pollFailed();
        String why = String.valueOf(failure.getMessage());
        if (!why.equals(trouble) && !Thread.currentThread().isInterrupted()) {
            LOG.warn("An OpenADR poll failed; the limits already published stand: {}", why);
        }
        trouble = why;
    }

    /** Acting on half of the sites, or of what was published before, would cancel the wrong signals. */
    private Restored restore() {
        Restored parts = restored;
        if (parts == null) {
            directory.awaitLoaded(KAFKA_TIMEOUT);
            signals.awaitLoaded(KAFKA_TIMEOUT);
            VenState state = new VenState(
                    settings.connection(), Follower.latest(cluster, Topics.OPENADR_STATE, KAFKA_TIMEOUT), deliveries);
            loads.restore(state);
            settings.siteIds().stream()
                    .filter(siteId -> directory.find(siteId).isEmpty())
                    .forEach(siteId -> LOG.warn("OpenADR is to steer site '{}', which does not exist yet", siteId));
            parts = new Restored(
                    state,
                    new Steering(new SignalLedger(settings.connection()), signals, state, deliveries, meters),
                    new Reporter(settings.clientName(), state, loads, notes, meters),
                    Follower.start(cluster, Topics.LOT_SNAPSHOTS, Start.beginning(), record -> {
                        if (record.value() != null) {
                            loads.add(record.value());
                        }
                    }));
            restored = parts;
        }
        return parts;
    }

    @Override
    public void close() {
        if (polling != null) {
            polling.close();
        }
        Restored parts = restored;
        if (parts != null) {
            parts.snapshots().close();
        }
        signals.close();
        directory.close();
    }
}
