package dev.highwater.benchmarks.faults;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** How many records of one kind there ought to be, and how many of them are missing or there twice. */
record Tally(long expected, long lost, long doubled) {
    static final Tally NONE = new Tally(0, 0, 0);

    /** Records that are not expected yet may be among those found. */
    static <K> Tally of(Set<K> expected, List<K> found) {
        Set<K> distinct = new HashSet<>(found);
        return new Tally(
                expected.size(),
                expected.stream().filter(key -> !distinct.contains(key)).count(),
                found.size() - distinct.size());
    }

    Tally plus(Tally other) {
        return new Tally(expected + other.expected, lost + other.lost, doubled + other.doubled);
    }

    boolean exact() {
        return lost == 0 && doubled == 0;
    }
}
