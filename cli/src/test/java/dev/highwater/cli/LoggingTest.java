package dev.highwater.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.apache.kafka.common.errors.KafkaStorageException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

class LoggingTest {
    @Test
    void shouldShowTheBrokersErrorsButNotAnAppendThatIsRetried() {
        PrintStream stderr = System.err;
        ByteArrayOutputStream written = new ByteArrayOutputStream();
        System.setErr(new PrintStream(written, true, UTF_8));
        try {
            new Logging().apply();
            Logger broker = LoggerFactory.getLogger("kafka.server.ReplicaManager");
            broker.error("append failed", new OutOfOrderSequenceException("overtaken"));
            broker.error("append failed", new KafkaStorageException("disk full"));
        } finally {
            System.setErr(stderr);
            new Logging().apply();
        }

        assertThat(written.toString(UTF_8)).contains("disk full").doesNotContain("overtaken");
    }
}
