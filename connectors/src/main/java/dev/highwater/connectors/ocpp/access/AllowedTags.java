package dev.highwater.connectors.ocpp.access;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The tags that may charge, from a file with one a line. They stay in the file and in memory. */
public final class AllowedTags {
    private static final Logger LOG = LoggerFactory.getLogger(AllowedTags.class);
    private static final int MAX_BYTES = 32 << 20;

    private final Path file;
    private volatile Set<String> tags = Set.of();
    private String version = "";
    private boolean unreadable;

    private AllowedTags(Path file) {
        this.file = file;
    }

    public static AllowedTags in(Path file) {
        AllowedTags allowed = new AllowedTags(file);
        try {
            allowed.readIfChanged();
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read the allowed tags in " + file + ": " + e, e);
        }
        return allowed;
    }

    /** Takes up a changed file. One that cannot be read changes nothing. */
    public synchronized void refresh() {
        try {
            readIfChanged();
            unreadable = false;
        } catch (IOException e) {
            if (!unreadable) {
                LOG.warn("Keeping the {} allowed tags read earlier: {}", tags.size(), e.toString());
            }
            unreadable = true;
        }
    }

    boolean contains(String tag) {
        return tags.contains(tag.toUpperCase(Locale.ROOT));
    }

    private void readIfChanged() throws IOException {
        long size = Files.size(file);
        if (size > MAX_BYTES) {
            throw new IOException(file + " is larger than " + (MAX_BYTES >> 20) + " MiB");
        }
        String current = Files.getLastModifiedTime(file) + " " + size;
        if (!current.equals(version)) {
            byte[] bytes = Files.readAllBytes(file);
            // Windows tools save UTF-16, whose byte-order mark starts with a byte that UTF-8 never has.
            boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE;
            tags = new String(bytes, wide ? UTF_16 : UTF_8)
                    .replace("\uFEFF", "")
                    .lines()
                    .map(line -> line.replaceFirst("(^|\\s)#.*", "").strip().toUpperCase(Locale.ROOT))
                    .filter(tag -> !tag.isEmpty())
                    .collect(Collectors.toUnmodifiableSet());
            version = current;
            LOG.info("{} tags may charge, by {}", tags.size(), file);
        }
    }
}
