package dev.highwater.cli.run;

import dev.highwater.avro.SiteConfig;
import dev.highwater.avro.SiteHistory;
import dev.highwater.cli.ReadFlags;
import dev.highwater.cli.UsageException;
import dev.highwater.cli.site.KnownSites;
import dev.highwater.inputs.data.Loaded;
import dev.highwater.inputs.data.MeterFile;
import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.data.SessionFile;
import dev.highwater.inputs.data.Span;
import dev.highwater.inputs.onboard.HistoryRecords;
import dev.highwater.inputs.text.Words;
import dev.highwater.schemas.topic.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Publishes exports as history, so that a new site starts out knowing its drivers and its building. */
final class HistoryRole implements Role {
    @Option(
            names = "--history-sessions",
            paramLabel = "[SITE=]FILE",
            description = "A sessions export for a site to learn from. SITE may be left out when there is one site.")
    List<String> sessionExports = new ArrayList<>();

    @Option(
            names = "--history-meter",
            paramLabel = "[SITE=]FILE",
            description = "An export of the building's load without charging, for a site to learn from.")
    List<String> meterExports = new ArrayList<>();

    @Mixin
    ReadFlags read = new ReadFlags();

    private final DriverKeyOption driverKey;

    HistoryRole(DriverKeyOption driverKey) {
        this.driverKey = driverKey;
    }

    /** An option's value. A file whose own name has an equals sign is taken whole. */
    private record Export(String siteId, Path file) {
        static Export of(String text) {
            int split = Files.exists(Path.of(text)) ? -1 : text.indexOf('=');
            return new Export(text.substring(0, Math.max(0, split)), Path.of(text.substring(split + 1)));
        }

        SiteConfig site(KnownSites known) {
            if (!siteId.isEmpty()) {
                return known.site(siteId);
            } else if (known.byId().size() != 1) {
                throw new UsageException(
                        "there are %s; say whose history %s is with SITE=FILE, and give the site with --sites"
                                .formatted(Words.count(known.byId().size(), "site"), file));
            }
            return known.site(known.byId().firstKey());
        }
    }

    @Override
    public String name() {
        return "history";
    }

    @Override
    public boolean alwaysOn() {
        return true;
    }

    @Override
    public void check(NodeOptions options) {
        driverKey.check();
        Stream.concat(sessionExports.stream(), meterExports.stream())
                .map(Export::of)
                .forEach(export -> {
                    if (!Files.exists(export.file())) {
                        throw new UsageException("the history " + export.file() + " does not exist");
                    }
                });
    }

    @Override
    public void start(Node node) throws IOException {
        if (sessionExports.isEmpty() && meterExports.isEmpty()) {
            return;
        }
        KnownSites known = KnownSites.in(node.cluster());
        // All files are read before any is sent, so that a bad one leaves nothing half done.
        List<SiteHistory> records = new ArrayList<>();
        for (Export export : sessionExports.stream().map(Export::of).toList()) {
            SiteConfig site = export.site(known);
            Loaded<RecordedSession> stays =
                    SessionFile.read(export.file(), read.forSessions(ZoneId.of(site.getTimezone())));
            List<SiteHistory> recent = new HistoryRecords(site.getSiteId(), Instant.now())
                    .ofSessions(stays.rows(), driverKey.pseudonyms(node));
            log(
                    stays,
                    recent,
                    "session",
                    stays.rows().get(stays.rows().size() - 1).departure());
            records.addAll(recent);
        }
        for (Export export : meterExports.stream().map(Export::of).toList()) {
            SiteConfig site = export.site(known);
            Loaded<Span> loads = MeterFile.read(export.file(), read.forMeter(ZoneId.of(site.getTimezone())));
            List<SiteHistory> recent = new HistoryRecords(site.getSiteId(), Instant.now()).ofLoads(loads.rows());
            log(
                    loads,
                    recent,
                    "meter interval",
                    loads.rows().get(loads.rows().size() - 1).end());
            if (site.getMeter() != null && site.getMeter().getIncludesChargers()) {
                logger().warn(
                                "{} is taken as the building alone, though the site's meter includes the chargers",
                                export.file());
            }
            records.addAll(recent);
        }
        records.forEach(history -> node.publisher().publishAndWait(Topics.SITE_HISTORY, history));
    }

    private static void log(Loaded<?> export, List<SiteHistory> recent, String noun, Instant end) {
        export.report().lines().forEach(line -> logger().info("{}", line));
        if (recent.isEmpty()) {
            logger().warn(
                            "{} ends at {} and is not used: sites learn from the last eight weeks only. Export it again",
                            export.report().file(),
                            end);
        } else {
            int count = recent.stream()
                    .mapToInt(
                            each -> each.getSessions().size() + each.getLoads().size())
                    .sum();
            logger().info(
                            "Site {} learns from {} of the last eight weeks",
                            Words.quote(recent.get(0).getSiteId()),
                            Words.count(count, noun));
        }
    }

    // Options are made before logging is set up.
    private static Logger logger() {
        return LoggerFactory.getLogger(HistoryRole.class);
    }
}
