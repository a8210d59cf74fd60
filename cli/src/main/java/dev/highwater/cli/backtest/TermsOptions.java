package dev.highwater.cli.backtest;

import dev.highwater.cli.TimeLength;
import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.tariff.TariffCalendar;
import dev.highwater.simulator.backtest.Terms;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The days to replay, and what the controller may know. */
final class TermsOptions {
    @Option(
            names = "--from",
            paramLabel = "DATE",
            converter = Day.class,
            description = "The first day of arrivals; what ended before it is history. Default: the first in the file.")
    @Nullable
    LocalDate from;

    @Option(
            names = "--to",
            paramLabel = "DATE",
            converter = Day.class,
            description = "The day after the last. Default: the day after the last in the file.")
    @Nullable
    LocalDate to;

    @Option(
            names = "--knowledge",
            paramLabel = "none|stated|exact",
            description = "What is told at plug-in: nothing (default), the driver's request, or the truth.")
    Terms.Knowledge knowledge = Terms.Knowledge.NONE;

    @Option(
            names = "--cars",
            paramLabel = "ideal|realistic|field",
            description = "Ideal cars follow any pilot; realistic ones (default) get legal pilots and taper."
                    + " Field adds the flaws of real cars, chargers, meters and mains.")
    Terms.Cars cars = Terms.Cars.REALISTIC;

    @Option(
            names = "--departure-noise",
            paramLabel = "TIME",
            converter = TimeLength.class,
            description = "With exact knowledge, tell departures with a normal error of this spread, such as 75m.")
    Duration departureNoise = Duration.ZERO;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Seeds that error, and the flaws of the field. Default: 1.")
    long seed = 1;

    @Option(
            names = "--real-time-prices",
            description = "Announce each of --prices as it starts, not at 14:00 on the day before.")
    boolean realTime;

    static final class Day implements ITypeConverter<LocalDate> {
        @Override
        public LocalDate convert(String text) {
            try {
                if (text.strip().matches("\\d{4}-.*")) {
                    return LocalDate.parse(text.strip());
                }
            } catch (DateTimeParseException e) {
                // Worded below.
            }
            throw new TypeConversionException(Words.quote(text) + " is not a date such as 2019-09-01");
        }
    }

    Terms terms(List<RecordedSession> sessions, TariffCalendar calendar) {
        LocalDate first = calendar.day(sessions.get(0).arrival());
        LocalDate last = calendar.day(sessions.get(sessions.size() - 1).arrival());
        // An open end never falls on the wrong side of a given one: an empty span is reported with the file's dates.
        LocalDate start = from != null ? from : to == null || first.isBefore(to) ? first : to.minusDays(1);
        return new Terms(
                start,
                to != null ? to : (last.isBefore(start) ? start : last).plusDays(1),
                knowledge,
                cars,
                realTime ? Terms.Market.REAL_TIME : Terms.Market.DAY_AHEAD,
                departureNoise,
                seed);
    }
}
