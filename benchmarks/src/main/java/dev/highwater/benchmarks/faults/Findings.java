package dev.highwater.benchmarks.faults;

import java.util.stream.Stream;

/**
 * The audit of everything since the start.
 *
 * @param highestShareOfRating of any line of any circuit, at any instant
 * @param worstPeakError the furthest that a site's published peak is from what its chargers drew, as a share of that
 */
record Findings(
        double highestShareOfRating,
        Tally setpoints,
        Tally sessions,
        Tally peaks,
        double worstPeakError,
        Tally deadLetters) {

    boolean allWell() {
        return highestShareOfRating <= 1
                && Stream.of(setpoints, sessions, peaks, deadLetters).allMatch(Tally::exact);
    }
}
