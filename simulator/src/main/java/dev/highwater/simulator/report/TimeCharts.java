package dev.highwater.simulator.report;

import dev.highwater.inputs.text.Words;
import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.site.Transformer;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.simulator.backtest.Backtest;
import dev.highwater.simulator.backtest.Outcome;
import dev.highwater.simulator.backtest.Strategy;
import dev.highwater.simulator.bill.Quarters;
import dev.highwater.simulator.replay.Scenario;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** The charts whose axis is time, counted in quarter hours. */
final class TimeCharts {
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH);
    private static final DateTimeFormatter FULL_DAY = DateTimeFormatter.ofPattern("EEEE d MMMM yyyy", Locale.ENGLISH);
    private static final DateTimeFormatter HOUR = DateTimeFormatter.ofPattern("HH:mm", Locale.ENGLISH);
    private static final int DAY_QUARTERS = 96;
    private static final int MOST_TICKS = 5;
    private static final int PRICE_SHADES = 3;

    private final Results results;
    private final Backtest backtest;
    private final Quarters quarters;
    private final Site site;
    private final List<Double> buildingKw;

    TimeCharts(Results results) {
        this.results = results;
        backtest = results.backtest();
        quarters = backtest.quarters();
        site = backtest.site();
        buildingKw = Arrays.stream(backtest.buildingKw()).boxed().toList();
    }

    /** The day of the highest uncontrolled load; from noon if that is in the evening, to keep the night whole. */
    String busiestDay() {
        List<Double> uncontrolled = results.uncontrolled().siteKw();
        int peak = uncontrolled.indexOf(Collections.max(uncontrolled.subList(0, quarters.scored())));
        LocalDate day = site.calendar().day(quarters.startOf(peak));
        boolean evening = site.calendar().hourOfDay(quarters.startOf(peak)) >= 17;
        Instant start = day.atTime(evening ? 12 : 0, 0).atZone(site.zone()).toInstant();
        int first = Math.max(0, Math.min(quarters.indexOf(start), quarters.count() - DAY_QUARTERS));
        int end = Math.min(quarters.count(), first + DAY_QUARTERS);
        Chart chart = loads("The busiest day, " + FULL_DAY.format(day) + ", in kW", first, end, results.compared());
        shadePrices(chart, first, end);
        shadeSignals(chart);
        tickHours(chart, first, end);
        return chart.html();
    }

    /** Empty when there is only one day. */
    String allDays() {
        if (days() == 1) {
            return "";
        }
        List<Outcome> shown =
                Stream.of(results.lead(), results.uncontrolled()).distinct().toList();
        Chart chart = loads("All days, in kW", 0, quarters.scored(), shown);
        shadeSignals(chart);
        tickDays(chart);
        return chart.html();
    }

    String hotSpots(Transformer transformer) {
        Chart chart = new Chart("Hot spot of the winding, in °C", 0, quarters.scored());
        for (Outcome outcome : backToFront(results.compared())) {
            chart.steps(
                    Html.style(outcome.strategy()),
                    outcome.strategy().label(),
                    Objects.requireNonNull(outcome.wear()).hotSpotsCelsius());
        }
        chart.level("mark", "normal aging, 110 °C", 110);
        Double limitCelsius = transformer.hotSpotLimitCelsius();
        if (limitCelsius != null) {
            chart.level("limit", "limit, " + Words.plain(limitCelsius) + " °C", limitCelsius);
        }
        if (days() == 1) {
            tickHours(chart, 0, quarters.scored());
        } else {
            tickDays(chart);
        }
        return chart.html();
    }

    private Chart loads(String title, int first, int end, List<Outcome> outcomes) {
        Chart chart = new Chart(title, first, end);
        if (buildingKw.stream().anyMatch(kw -> kw != 0)) {
            chart.steps("area building", "building alone", buildingKw.subList(first, end));
        }
        for (Outcome outcome : backToFront(outcomes)) {
            chart.steps(
                    Html.style(outcome.strategy()),
                    outcome.strategy().label(),
                    outcome.siteKw().subList(first, end));
        }
        Outcome lead = results.lead();
        chart.level(
                "mark",
                "high-water mark of %s, %s kW".formatted(lead.strategy().label(), Figures.whole(lead.peakKw())),
                lead.peakKw());
        chart.level("limit", "site limit, " + Words.plain(site.limitKw()) + " kW", site.limitKw());
        return chart;
    }

    /** The cheapest hours stay white. A few prices get a shade each; more are banded. */
    private void shadePrices(Chart chart, int first, int end) {
        double[] prices = backtest.biller().marginalPrices(backtest.buildingKw());
        List<Double> levels =
                Arrays.stream(prices, first, end).distinct().sorted().boxed().toList();
        int kinds = Math.min(levels.size(), PRICE_SHADES + 1);
        for (int shade = 1; shade < kinds; shade++) {
            double least = levels.get(shade * levels.size() / kinds);
            double most = levels.get((shade + 1) * levels.size() / kinds - 1);
            String label =
                    "energy at " + Figures.fixed(least, 3) + (most > least ? " to " + Figures.fixed(most, 3) : "");
            int from = first;
            for (int quarter = first; quarter <= end; quarter++) {
                if (quarter == end || prices[quarter] < least || prices[quarter] > most) {
                    chart.band("price" + shade, label, from, quarter);
                    from = quarter + 1;
                }
            }
        }
    }

    private void shadeSignals(Chart chart) {
        for (Scenario.News news : backtest.scenario().news()) {
            if (news.event() instanceof DrSignal signal) {
                chart.band("signal", "demand response", at(signal.start()), at(signal.end()));
            }
        }
    }

    private void tickHours(Chart chart, int first, int end) {
        for (int quarter = first; quarter <= end; quarter++) {
            if (site.calendar().hourOfDay(quarters.startOf(quarter)) % 6 == 0) {
                chart.tick(quarter, HOUR.format(quarters.startOf(quarter).atZone(site.zone())));
            }
        }
    }

    private void tickDays(Chart chart) {
        long every = (days() + MOST_TICKS - 1) / MOST_TICKS;
        every = every > 4 ? (every + 6) / 7 * 7 : every;
        for (long day = 0; day < days(); day += every) {
            LocalDate date = backtest.terms().from().plusDays(day);
            chart.tick(at(site.calendar().startOf(date)), DAY.format(date));
        }
    }

    private long days() {
        return ChronoUnit.DAYS.between(backtest.terms().from(), backtest.terms().to());
    }

    private double at(Instant time) {
        return Hours.between(quarters.start(), time) / Quarters.HOURS;
    }

    /** The algorithm that the report is about goes in front, then uncontrolled charging, which others often match. */
    private List<Outcome> backToFront(List<Outcome> outcomes) {
        Strategy lead = results.lead().strategy();
        return outcomes.stream()
                .sorted(Comparator.comparingInt(outcome -> outcome.strategy().equals(Strategy.UNCONTROLLED)
                        ? 1
                        : outcome.strategy().equals(lead) ? 2 : 0))
                .toList();
    }
}
