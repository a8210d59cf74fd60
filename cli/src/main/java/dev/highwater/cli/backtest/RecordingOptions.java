package dev.highwater.cli.backtest;

import dev.highwater.cli.ReadFlags;
import dev.highwater.cli.TimeLength;
import dev.highwater.inputs.data.Loaded;
import dev.highwater.inputs.data.MeterFile;
import dev.highwater.inputs.data.PriceFile;
import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.data.SessionFile;
import dev.highwater.inputs.data.Span;
import dev.highwater.inputs.data.TemperatureFile;
import dev.highwater.simulator.backtest.Recording;
import dev.highwater.simulator.backtest.Terms;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The files and signals to replay. */
final class RecordingOptions {
    @Option(
            names = "--sessions",
            required = true,
            paramLabel = "FILE",
            description = "Charging sessions: session_id,station_id,arrival,departure,energy_kwh, or an export.")
    Path sessions = Path.of("");

    @Option(names = "--building", paramLabel = "FILE", description = "The load without charging: time,kw.")
    @Nullable
    Path building;

    @Option(names = "--prices", paramLabel = "FILE", description = "Day-ahead or real-time prices: time,price.")
    @Nullable
    Path prices;

    @Option(names = "--ambient", paramLabel = "FILE", description = "The air around the transformer: time,celsius.")
    @Nullable
    Path ambient;

    @Option(
            names = "--dr",
            paramLabel = "KIND=VALUE@WHEN",
            description = "A DR signal, such as site-cap=120@2019-09-10T14:00-18:00; with no date, every day. Kinds:"
                    + " site-cap, charging-cap, shed (kW) and level. May be repeated.")
    List<String> signals = new ArrayList<>();

    @Option(
            names = "--dr-notice",
            paramLabel = "TIME",
            converter = TimeLength.class,
            description = "How long before its start each signal is announced. Default: 2h.")
    Duration notice = Duration.ofHours(2);

    @Mixin
    ReadFlags read = new ReadFlags();

    List<RecordedSession> sessions(ZoneId zone, PrintWriter err) {
        return reported(SessionFile.read(sessions, read.forSessions(zone)), err);
    }

    Recording recording(List<RecordedSession> recorded, ZoneId zone, Terms terms, PrintWriter err) {
        return new Recording(
                recorded,
                series(building, file -> MeterFile.read(file, read.forMeter(zone)), err),
                series(prices, file -> PriceFile.read(file, read.forPrices(zone)), err),
                series(ambient, file -> TemperatureFile.read(file, read.forTemperature(zone)), err),
                new SignalText(zone, terms, notice).parse(signals));
    }

    private static List<Span> series(@Nullable Path file, Function<Path, Loaded<Span>> reader, PrintWriter err) {
        return file == null ? List.of() : reported(reader.apply(file), err);
    }

    private static <T> List<T> reported(Loaded<T> loaded, PrintWriter err) {
        loaded.report().lines().forEach(err::println);
        return loaded.rows();
    }
}
