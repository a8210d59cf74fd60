package dev.highwater.connectors.openadr;

import dev.highwater.connectors.bridge.Fingerprint;
import java.util.Set;
import java.util.TreeSet;

/**
 * A reportDescriptor. The counts keep OpenADR's -1 for "the default", which {@link ReportSchedule} resolves.
 *
 * @param readingType empty when not stated
 * @param unit empty when not stated
 */
record ReportRequest(
        String payloadType,
        String readingType,
        String unit,
        Set<String> targets,
        boolean aggregate,
        boolean historical,
        int startInterval,
        int numIntervals,
        int frequency,
        int repeat) {

    /** Stored with what was sent. It survives an edit that reorders the requests or asks for more repeats. */
    String key() {
        String scope = String.join(",", new TreeSet<>(targets));
        return Fingerprint.hex(
                payloadType, readingType, unit, scope, aggregate, startInterval, numIntervals, frequency);
    }
}
