package dev.highwater.cli;

import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.filter.AbstractFilter;

/**
 * Drops the error that the embedded broker logs when a batch overtakes one that a brand-new partition turned away. The
 * producer sends both again, and reports for itself if that fails.
 */
final class RetriedAppends extends AbstractFilter {
    @Override
    public Result filter(LogEvent event) {
        return event.getThrown() instanceof OutOfOrderSequenceException
                        && "kafka.server.ReplicaManager".equals(event.getLoggerName())
                ? Result.DENY
                : Result.NEUTRAL;
    }
}
