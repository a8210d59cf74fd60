package dev.highwater.streams.topology;

/** After a lull a record is worth a commit of its own. In steady traffic it waits for the regular one, with the others. */
final class Haste {
    private static final long LULL_MILLIS = 100;

    private long lastMillis;

    boolean endsLull(long nowMillis) {
        boolean lull = nowMillis - lastMillis >= LULL_MILLIS;
        lastMillis = nowMillis;
        return lull;
    }
}
