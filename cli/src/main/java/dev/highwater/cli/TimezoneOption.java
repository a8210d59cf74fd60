package dev.highwater.cli;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The site's zone, for commands that have no site file to take it from. */
public final class TimezoneOption {
    @Option(
            names = "--timezone",
            paramLabel = "ZONE",
            description = "The site's time zone, such as Europe/Berlin (default: this machine's).")
    @Nullable
    String name;

    public boolean isGiven() {
        return name != null;
    }

    public ZoneId zone() {
        return name == null ? ZoneId.systemDefault() : ReadFlags.zone(name);
    }
}
