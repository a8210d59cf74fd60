package dev.highwater.streams.service;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** The stores that are being read back from their changelogs. Safe for many threads. */
final class Restorations implements StateRestoreListener {
    private final Map<TopicPartition, Long> recordsLeft = new ConcurrentHashMap<>();

    Optional<String> describe() {
        long left = recordsLeft.values().stream().mapToLong(Long::longValue).sum();
        return recordsLeft.isEmpty()
                ? Optional.empty()
                : Optional.of("restoring state, with at most " + Math.max(0, left) + " records to go");
    }

    void clear() {
        recordsLeft.clear();
    }

    @Override
    public void onRestoreStart(TopicPartition changelog, String store, long startOffset, long endOffset) {
        recordsLeft.put(changelog, endOffset - startOffset);
    }

    @Override
    public void onBatchRestored(TopicPartition changelog, String store, long batchEndOffset, long restored) {
        recordsLeft.computeIfPresent(changelog, (partition, left) -> left - restored);
    }

    @Override
    public void onRestoreEnd(TopicPartition changelog, String store, long restored) {
        recordsLeft.remove(changelog);
    }

    @Override
    public void onRestoreSuspended(TopicPartition changelog, String store, long restored) {
        recordsLeft.remove(changelog);
    }
}
