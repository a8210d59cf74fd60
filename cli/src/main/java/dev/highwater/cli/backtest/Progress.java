package dev.highwater.cli.backtest;

import java.io.Console;
import java.io.PrintWriter;
import java.util.function.DoubleConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar on a terminal; elsewhere, one line for each run. */
final class Progress implements AutoCloseable {
    private static final int STEPS_A_RUN = 1000;

    private final int runs;
    private final PrintWriter err;
    private final @Nullable ProgressBar bar;
    private int begun;

    Progress(int runs, PrintWriter err) {
        this.runs = runs;
        this.err = err;
        bar = !onTerminal()
                ? null
                : new ProgressBarBuilder()
                        .setTaskName("Replaying")
                        .setInitialMax((long) runs * STEPS_A_RUN)
                        .setUnit("", STEPS_A_RUN)
                        .setStyle(ProgressBarStyle.ASCII)
                        .setUpdateIntervalMillis(250)
                        .continuousUpdate()
                        .clearDisplayOnFinish()
                        .build();
    }

    /** Begins a run, and returns what takes its share done. */
    DoubleConsumer next(String name) {
        int before = begun++;
        ProgressBar shown = bar;
        if (shown == null) {
            err.println("Replaying %s (%s of %s)".formatted(name, begun, runs));
            err.flush();
            return done -> {};
        }
        shown.setExtraMessage(name);
        return done -> shown.stepTo((long) ((before + done) * STEPS_A_RUN));
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
        }
    }

    /** Some JDKs after 17 have a console even when output is redirected, and a method that tells. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean onTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException olderJdk) {
            return true;
        }
    }
}
