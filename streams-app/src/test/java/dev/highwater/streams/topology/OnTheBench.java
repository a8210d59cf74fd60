package dev.highwater.streams.topology;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a topology of its own. */
abstract class OnTheBench {
    Bench bench;

    boolean replay() {
        return false;
    }

    @BeforeEach
    void build(@TempDir Path stateDir) {
        bench = new Bench(stateDir, replay());
    }

    @AfterEach
    void close() {
        bench.close();
    }
}
