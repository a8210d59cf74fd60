package dev.highwater.optimizer.site;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How a site's charging is planned. */
public enum Algorithm {
    EXPECTED_VALUE,
    SCENARIO_MPC,
    WATER_FILLING,
    VALLEY_FILLING,
    FCFS,
    EDF,
    LLF,
    EQUAL_SHARE;

    /** The name in site files and on the command line, such as {@code expected-value}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static Optional<Algorithm> labelled(String label) {
        return Arrays.stream(values())
                .filter(each -> each.label().equals(label))
                .findFirst();
    }
}
