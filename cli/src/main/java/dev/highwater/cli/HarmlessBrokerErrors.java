package dev.highwater.cli;

import org.apache.kafka.common.errors.NotLeaderOrFollowerException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.filter.AbstractFilter;

/** Drops the errors that the embedded broker logs when nothing is wrong. */
final class HarmlessBrokerErrors extends AbstractFilter {
    @Override
    public Result filter(LogEvent event) {
        return isRetriedAppend(event) || isStopWhileLoading(event) ? Result.DENY : Result.NEUTRAL;
    }

    /** A batch overtook one that a brand-new partition turned away. The producer sends both again. */
    private static boolean isRetriedAppend(LogEvent event) {
        return event.getThrown() instanceof OutOfOrderSequenceException
                && "kafka.server.ReplicaManager".equals(event.getLoggerName());
    }

    /** The broker was stopped while it still read its groups' offsets. It reads them again at the next start. */
    private static boolean isStopWhileLoading(LogEvent event) {
        return event.getThrown() instanceof NotLeaderOrFollowerException
                && String.valueOf(event.getLoggerName()).endsWith(".CoordinatorRuntime");
    }
}
