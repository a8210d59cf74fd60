package dev.highwater.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import org.apache.kafka.common.errors.KafkaStorageException;
import org.apache.kafka.common.errors.NotLeaderOrFollowerException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

class LoggingTest {
    @Test
    void shouldShowTheBrokersErrorsButNotTheHarmlessOnes() {
        new Logging().apply();
        StringWriter written = new StringWriter();
        Appender copy =
                WriterAppender.newBuilder().setName("copy").setTarget(written).build();
        copy.start();
        LoggerConfig root = LoggerContext.getContext(false).getConfiguration().getRootLogger();
        root.addAppender(copy, null, null);
        try {
            Logger broker = LoggerFactory.getLogger("kafka.server.ReplicaManager");
            broker.error("overtaken", new OutOfOrderSequenceException("sequence 1"));
            broker.error("disk full", new KafkaStorageException("no space"));
            LoggerFactory.getLogger("org.apache.kafka.coordinator.common.runtime.CoordinatorRuntime")
                    .error("stopped", new NotLeaderOrFollowerException("offline"));
        } finally {
            root.removeAppender(copy.getName());
        }

        assertThat(written.toString()).contains("disk full").doesNotContain("overtaken", "stopped");
    }
}
