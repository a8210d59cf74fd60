package dev.highwater.inputs.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** Small files for the readers' tests. */
final class Samples {
    static final ReadOptions BERLIN = ReadOptions.in(ZoneId.of("Europe/Berlin"));

    private Samples() {}

    static Path save(Path folder, String text) {
        return save(folder, text.getBytes(StandardCharsets.UTF_8));
    }

    static Path save(Path folder, byte[] bytes) {
        try {
            return Files.write(folder.resolve("export.dat"), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Spans of one length that follow each other. */
    static List<Span> spans(String start, int minutes, double... values) {
        List<Span> spans = new ArrayList<>();
        Instant time = Instant.parse(start);
        for (double value : values) {
            spans.add(new Span(time, time.plus(Duration.ofMinutes(minutes)), value));
            time = time.plus(Duration.ofMinutes(minutes));
        }
        return spans;
    }
}
