package dev.highwater.cli.run;

import dev.highwater.avro.SiteConfig;
import dev.highwater.cli.site.SiteFiles;
import dev.highwater.schemas.client.ClusterException;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.topic.Topics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes each site file whose meaning has changed. It looks rather than listens, because network drives and
 * container mounts send no events. A file that is bad, or gone, leaves its site as it is.
 */
final class SiteFileWatcher {
    private static final Logger LOG = LoggerFactory.getLogger(SiteFileWatcher.class);

    /** A tariff may lie outside the directory, so now and then all is read whether or not anything seems changed. */
    private static final int LOOKS_PER_FULL_READ = 60;

    private final Path sites;
    private final Publisher publisher;
    private final Map<String, SiteConfig> published;
    private Set<String> reported = Set.of();
    private Set<String> idsInFiles = Set.of();
    private List<String> stampsAtLastLook;
    private List<String> stampsAtLastRead;
    private int looksSinceRead;
    private volatile int problemCount;

    SiteFileWatcher(Path sites, Publisher publisher, Map<String, SiteConfig> running) {
        this.sites = sites;
        this.publisher = publisher;
        published = new HashMap<>(running);
        stampsAtLastLook = stamps();
        stampsAtLastRead = stampsAtLastLook;
    }

    /** Reads the files only once they have stood still since the last look: half a site file can be a valid one. */
    void look() {
        try {
            List<String> stamps = stamps();
            boolean still = stamps.equals(stampsAtLastLook);
            stampsAtLastLook = stamps;
            looksSinceRead++;
            if (still && (!stamps.equals(stampsAtLastRead) || looksSinceRead >= LOOKS_PER_FULL_READ)) {
                stampsAtLastRead = stamps;
                looksSinceRead = 0;
                publishChanges();
            }
        } catch (RuntimeException e) {
            LOG.error("Cannot read the site files in {}", sites, e);
        }
    }

    /** Returns what is wrong with the files that could not be published. */
    List<String> publishChanges() {
        SiteFiles files = SiteFiles.read(List.of(sites));
        List<String> problems = new ArrayList<>(files.problems());
        Map<SiteConfig, CompletableFuture<?>> sent = new LinkedHashMap<>();
        Set<String> ids = new HashSet<>();
        files.good().values().forEach(file -> {
            SiteConfig config = file.config();
            ids.add(config.getSiteId());
            if (!config.equals(published.get(config.getSiteId()))) {
                sent.put(config, publisher.publish(Topics.SITE_CONFIG, config));
            }
        });
        sent.forEach((config, stored) -> {
            try {
                Publisher.await(stored);
                published.put(config.getSiteId(), config);
                LOG.info("Published site {}", config.getSiteId());
            } catch (ClusterException e) {
                problems.add("site " + config.getSiteId() + ": " + e.getMessage());
            }
        });
        report(files, problems);
        if (files.problems().isEmpty()) {
            idsInFiles.stream()
                    .filter(id -> !ids.contains(id))
                    .forEach(id -> LOG.warn("Site {} has no file now, and runs on until 'highwater site remove'", id));
            idsInFiles = ids;
        }
        return problems;
    }

    boolean knowsAnySite() {
        return !published.isEmpty();
    }

    int problemCount() {
        return problemCount;
    }

    /** Says each thing once, for as long as it stays true. */
    private void report(SiteFiles files, List<String> problems) {
        List<String> warnings = new ArrayList<>(files.warnings());
        if (files.good().isEmpty() && problems.isEmpty()) {
            warnings.add(sites + " has no *.yaml file yet");
        }
        warnings.stream().filter(text -> !reported.contains(text)).forEach(text -> LOG.warn("{}", text));
        problems.stream()
                .filter(text -> !reported.contains(text))
                .forEach(text -> LOG.error("Not applied, so the running configuration stands: {}", text));
        reported = new HashSet<>(warnings);
        reported.addAll(problems);
        problemCount = problems.size();
    }

    /** The name, size and time of every file nearby that could be a site or a tariff. */
    private List<String> stamps() {
        try (Stream<Path> files = Files.walk(sites.toRealPath(), 2)) {
            return files.filter(file -> file.toString().matches("(?is).*\\.(ya?ml|json)"))
                    .map(file -> file + " " + file.toFile().length() + " "
                            + file.toFile().lastModified())
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            return List.of(e.toString());
        }
    }
}
