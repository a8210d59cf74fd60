package dev.highwater.cli;

import java.io.PrintWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Gives a command its output streams. */
public abstract class Subcommand {
    @Spec
    @Nullable
    CommandSpec injectedSpec;

    protected final CommandSpec spec() {
        return Objects.requireNonNull(injectedSpec);
    }

    /** For results. */
    protected final PrintWriter out() {
        return spec().commandLine().getOut();
    }

    /** For warnings and progress. */
    protected final PrintWriter err() {
        return spec().commandLine().getErr();
    }
}
