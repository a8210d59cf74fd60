package dev.highwater.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The least site file, in the group {@code west}. Its limit is on line 3. */
public final class SiteYaml {
    private SiteYaml() {}

    public static Path write(Path file, String id, Object limitKw) throws IOException {
        return Files.writeString(file, """
                id: %s
                timezone: America/Los_Angeles
                limitKw: %s
                groups: [west]
                tariff: {energy: 0.12, demand: 15}
                chargerDefaults: {volts: 208, phases: 1, minAmps: 6, maxAmps: 32}
                """.formatted(id, limitKw));
    }
}
