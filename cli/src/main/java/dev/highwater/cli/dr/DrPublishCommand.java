package dev.highwater.cli.dr;

import dev.highwater.avro.DrKind;
import dev.highwater.avro.DrSignal;
import dev.highwater.avro.SiteConfig;
import dev.highwater.cli.ClusterOptions;
import dev.highwater.cli.Subcommand;
import dev.highwater.cli.TimeLength;
import dev.highwater.cli.UsageException;
import dev.highwater.cli.site.KnownSites;
import dev.highwater.inputs.site.SiteConfigs;
import dev.highwater.inputs.text.Words;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "publish",
        description = "Limit a site or a group for a time, and print the signal's id. The same --id changes a signal.",
        footer = {
            "Example:",
            "  highwater dr publish --site office --site-cap 120 --for 2h",
            "  highwater dr publish --group west --shed 40 --start 17:00 --end 20:00 --id heat-wave"
        })
final class DrPublishCommand extends Subcommand implements Callable<Integer> {
    @Option(names = "--site", paramLabel = "ID", description = "The site to limit.")
    @Nullable
    String site;

    @Option(names = "--group", paramLabel = "NAME", description = "Or a group; each of its sites is limited in full.")
    @Nullable
    String group;

    @Option(names = "--site-cap", paramLabel = "KW", description = "Keep building plus charging under this.")
    @Nullable
    Double siteCap;

    @Option(names = "--charging-cap", paramLabel = "KW", description = "Or keep charging alone under this.")
    @Nullable
    Double chargingCap;

    @Option(names = "--shed", paramLabel = "KW", description = "Or stay this far below the load just before the start.")
    @Nullable
    Double shed;

    @Option(names = "--level", paramLabel = "0-3", description = "Or a level, which the site's drLevels make a cap.")
    @Nullable
    Integer level;

    @Option(
            names = "--start",
            paramLabel = "TIME",
            description =
                    "now (default), the next 17:00, or 2030-07-01T17:00: the site's time unless it has an offset.")
    String start = "now";

    @Option(names = "--end", paramLabel = "TIME", description = "When the limit ends.")
    @Nullable
    String end;

    @Option(
            names = {"--for", "--duration"},
            paramLabel = "LENGTH",
            converter = TimeLength.class,
            description = "Or how long it lasts, such as 45m or 2h.")
    @Nullable
    Duration length;

    @Option(names = "--id", paramLabel = "ID", description = "The signal's id (default: a new one).")
    @Nullable
    String id;

    @Option(names = "--reason", paramLabel = "TEXT", description = "Shown to operators.")
    @Nullable
    String reason;

    @Mixin
    ClusterOptions clusterOptions = new ClusterOptions();

    @Override
    public Integer call() {
        if ((site == null) == (group == null)) {
            throw new UsageException("give one of --site and --group");
        }
        if ((end == null) == (length == null)) {
            throw new UsageException("give one of --end and --for");
        }
        Map.Entry<DrKind, Double> limit = limit();
        Cluster cluster = clusterOptions.connect(Topics.DR_SIGNALS, Topics.SITE_CONFIG);
        KnownSites known = KnownSites.in(cluster);
        List<SiteConfig> sites = site != null ? List.of(known.site(site)) : known.group(Objects.requireNonNull(group));
        Moments moments = new Moments(sites.stream()
                .map(each -> UsageException.check(() -> SiteConfigs.toSite(each).zone()))
                .collect(Collectors.toSet()));

        Instant now = Instant.now();
        Instant from = start.equalsIgnoreCase("now") ? now : moments.parse("--start", start, now);
        Instant until = end != null ? moments.parse("--end", end, from) : from.plus(Objects.requireNonNull(length));
        if (!until.isAfter(from) || !until.isAfter(now)) {
            throw new UsageException("the limit would end at " + moments.format(until) + ", which is not after "
                    + (until.isAfter(from) ? "now" : "its start at " + moments.format(from)));
        }
        DrSignal signal = signal(limit, from, until, now);
        if (id != null) {
            supersede(signal, SentSignals.in(cluster));
        }
        try (Publisher publisher = new Publisher(cluster)) {
            publisher.publishAndWait(Topics.DR_SIGNALS, signal);
        }
        err().println("Sent to " + SentSignals.target(signal) + ": " + SentSignals.limit(signal) + " from "
                + moments.format(from) + " until " + moments.format(until));
        out().println(Words.printable(signal.getSignalId()));
        return 0;
    }

    private Map.Entry<DrKind, Double> limit() {
        Map<DrKind, Double> given = new EnumMap<>(DrKind.class);
        Optional.ofNullable(siteCap).ifPresent(kw -> given.put(DrKind.SITE_CAP, kw));
        Optional.ofNullable(chargingCap).ifPresent(kw -> given.put(DrKind.CHARGING_CAP, kw));
        Optional.ofNullable(shed).ifPresent(kw -> given.put(DrKind.SHED, kw));
        Optional.ofNullable(level).ifPresent(step -> given.put(DrKind.LEVEL, step.doubleValue()));
        if (given.size() != 1) {
            throw new UsageException("give one of --site-cap, --charging-cap, --shed and --level");
        }
        return given.entrySet().iterator().next();
    }

    private DrSignal signal(Map.Entry<DrKind, Double> limit, Instant from, Instant until, Instant now) {
        String signalId =
                id != null ? id : "cli-" + UUID.randomUUID().toString().substring(0, 13);
        // The controller's own rules, so that nothing is sent only to be dead-lettered.
        UsageException.check(() -> new dev.highwater.optimizer.event.DrSignal(
                signalId,
                dev.highwater.optimizer.event.DrSignal.Kind.valueOf(
                        limit.getKey().name()),
                limit.getValue(),
                from,
                until,
                now,
                false,
                reason));
        return DrSignal.newBuilder()
                .setSignalId(signalId)
                .setSiteId(site)
                .setGroup(group)
                .setKind(limit.getKey())
                .setValue(limit.getValue())
                .setStart(from)
                .setEnd(until)
                .setIssuedAt(now)
                .setReason(reason)
                .build();
    }

    private static void supersede(DrSignal signal, SentSignals sent) {
        // The sites first addressed would never hear of the change.
        for (DrSignal earlier : sent.standing(signal.getIssuedAt())) {
            if (earlier.getSignalId().equals(signal.getSignalId())
                    && !SentSignals.target(earlier).equals(SentSignals.target(signal))) {
                throw new UsageException("signal " + Words.quote(signal.getSignalId()) + " stands for "
                        + SentSignals.target(earlier) + "; cancel it first, or choose another --id");
            }
        }
        signal.setIssuedAt(sent.nextIssue(signal.getSignalId(), signal.getIssuedAt()));
    }
}
