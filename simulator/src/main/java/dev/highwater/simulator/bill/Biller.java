package dev.highwater.simulator.bill;

import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.site.EnteredPeak;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.tariff.BillingPeriod;
import dev.highwater.optimizer.tariff.Tariff;
import dev.highwater.optimizer.tariff.TariffCalendar;
import dev.highwater.optimizer.tariff.Tiers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Bills a site's load, given as the mean kW at the meter in each quarter hour. */
public final class Biller {
    private final Site site;
    private final TariffCalendar calendar;
    private final Quarters quarters;

    /** The mean published price in each quarter, counting zero where there is none. */
    private final double[] publishedPrice;

    /** The share of each quarter in which the tariff's own rate applies. */
    private final double[] tariffShare;

    private final List<Demand> demands;

    /** The quarters {@code [first, end)} of one demand window. */
    public record Window(int first, int end) {
        public double meanOf(double[] kw) {
            return Arrays.stream(kw, first, end).average().orElse(0);
        }
    }

    /** One demand charge in one billing period, and the windows that count toward it. */
    public record Demand(String chargeId, BillingPeriod period, List<Window> windows) {}

    /** {@code prices} are day-ahead or real-time prices per kWh; the tariff fills their gaps. */
    public Biller(Site site, Quarters quarters, List<Span> prices) {
        this.site = site;
        this.quarters = quarters;
        calendar = site.calendar();
        publishedPrice = quarters.means(prices);
        tariffShare = new double[quarters.count()];
        Arrays.fill(tariffShare, 1);
        if (!site.tariff().energy().pricesAdd()) {
            prices.forEach(span -> quarters.spread(tariffShare, span.start(), span.end(), -1));
        }
        demands = findDemands();
    }

    /** In order of billing period. */
    public List<Demand> demands() {
        return demands;
    }

    public Bill bill(double[] siteKw) {
        Map<Instant, Double> flatPeaksKw = enteredPeaksKw(Tariff.FLAT);
        List<Bill.DemandLine> lines = new ArrayList<>();
        for (Demand demand : demands) {
            BillingPeriod period = demand.period();
            double peakKw = demand.windows().stream()
                    .mapToDouble(window -> window.meanOf(siteKw))
                    .reduce(enteredPeaksKw(demand.chargeId()).getOrDefault(period.start(), 0.0), Math::max);
            double billedKw = peakKw;
            if (demand.chargeId().equals(Tariff.FLAT)) {
                billedKw = Math.max(peakKw, calendar.ratchetKw(period, flatPeaksKw));
                flatPeaksKw.put(period.start(), peakKw);
            }
            double cost = calendar.demandRates(demand.chargeId(), period).cost(billedKw);
            lines.add(new Bill.DemandLine(demand.chargeId(), period, peakKw, billedKw, cost));
        }
        return new Bill(energyCost(siteKw), List.copyOf(lines));
    }

    /** What one more imported kWh costs in each quarter, in the tier where this load ends its billing period. */
    public double[] marginalPrices(double[] siteKw) {
        Map<BillingPeriod, Double> periodKwh = new HashMap<>();
        for (int quarter = 0; quarter < quarters.count(); quarter++) {
            periodKwh.merge(periodOf(quarter), Math.max(0, siteKw[quarter]) * Quarters.HOURS, Double::sum);
        }
        return IntStream.range(0, quarters.count())
                .mapToDouble(quarter -> publishedPrice[quarter]
                        + tariffShare[quarter]
                                * ratesOf(quarter).rateAt(periodKwh.getOrDefault(periodOf(quarter), 0.0)))
                .toArray();
    }

    private double energyCost(double[] siteKw) {
        Map<BillingPeriod, Double> periodKwh = new HashMap<>();
        double cost = 0;
        for (int quarter = 0; quarter < quarters.count(); quarter++) {
            double kwh = siteKw[quarter] * Quarters.HOURS;
            if (kwh <= 0) {
                cost += kwh * calendar.exportPrice(quarters.startOf(quarter));
                continue;
            }
            double afterKwh = periodKwh.merge(periodOf(quarter), kwh, Double::sum);
            Tiers rates = ratesOf(quarter);
            // A price that rises with load is paid kW by kW: the area under the line.
            double meanRise = site.tariff().energy().slopePerKw() * siteKw[quarter] / 2;
            cost += tariffShare[quarter] * (rates.cost(afterKwh) - rates.cost(afterKwh - kwh))
                    + kwh * (publishedPrice[quarter] + meanRise);
        }
        return cost;
    }

    private List<Demand> findDemands() {
        Map<List<Object>, Demand> found = new LinkedHashMap<>();
        int first = 0;
        while (first < quarters.scored()) {
            Instant start = calendar.windowStart(quarters.startOf(first));
            int end = first + 1;
            while (end < quarters.scored()
                    && calendar.windowStart(quarters.startOf(end)).equals(start)) {
                end++;
            }
            BillingPeriod period = periodOf(first);
            for (String chargeId : calendar.chargesAt(start)) {
                found.computeIfAbsent(List.of(period, chargeId), key -> new Demand(chargeId, period, new ArrayList<>()))
                        .windows()
                        .add(new Window(first, end));
            }
            first = end;
        }
        return List.copyOf(found.values());
    }

    private Map<Instant, Double> enteredPeaksKw(String chargeId) {
        Map<Instant, Double> byPeriodStart = new HashMap<>();
        for (EnteredPeak peak : site.enteredPeaks()) {
            if (peak.chargeId().equals(chargeId)) {
                byPeriodStart.merge(
                        calendar.billingPeriod(calendar.startOf(peak.day())).start(), peak.kw(), Math::max);
            }
        }
        return byPeriodStart;
    }

    private BillingPeriod periodOf(int quarter) {
        return calendar.billingPeriod(quarters.startOf(quarter));
    }

    private Tiers ratesOf(int quarter) {
        return site.tariff().energy().periods().get(calendar.energyPeriod(quarters.startOf(quarter)));
    }
}
