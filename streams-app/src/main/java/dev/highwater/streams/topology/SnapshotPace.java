package dev.highwater.streams.topology;

/** How soon a site's snapshot follows the last: at once after a command, and ever more slowly the larger the fleet. */
record SnapshotPace(int sites, long nowMillis) {
    private static final long LONGEST_GAP_MILLIS = 25_000;
    /** So that news costs a replica about fifty snapshots a second at most. */
    private static final long GAP_MILLIS_PER_SITE = 20;

    boolean isDue(Agenda agenda) {
        // A command shows together with its effect.
        if (agenda.urgentSince != null) {
            return false;
        }
        long gapMillis = switch (agenda.news) {
            case COMMANDS -> 250;
            case DECISIONS -> Math.max(500, sites * GAP_MILLIS_PER_SITE);
            case READINGS -> Math.max(3_000, sites * GAP_MILLIS_PER_SITE);
            case NONE -> LONGEST_GAP_MILLIS;
        };
        return nowMillis - agenda.snapshotAtMillis >= Math.min(gapMillis, LONGEST_GAP_MILLIS);
    }
}
