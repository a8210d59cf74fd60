package dev.highwater.benchmarks.faults;

import java.util.List;
import java.util.stream.Stream;

/**
 * The audit of everything since the start.
 *
 * @param highestShareOfRating of any line of any circuit, at any instant
 * @param worstPeakErrorKw the furthest that a site's published peak is from what its chargers drew
 * @param complaints the sessions and peaks that are wrong
 */
record Findings(
        double highestShareOfRating,
        Tally setpoints,
        Tally sessions,
        Tally peaks,
        double worstPeakErrorKw,
        Tally deadLetters,
        List<String> complaints) {

    boolean allWell() {
        return highestShareOfRating <= 1
                && Stream.of(setpoints, sessions, peaks, deadLetters).allMatch(Tally::exact);
    }
}
