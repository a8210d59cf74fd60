package dev.highwater.cli.demo;

import dev.highwater.cli.TextTable;
import dev.highwater.simulator.demo.DemoSite;
import dev.highwater.simulator.replay.PowerRow;
import dev.highwater.simulator.replay.Replay;
import dev.highwater.simulator.replay.Scenario;
import dev.highwater.simulator.replay.UncontrolledLink;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** Each site's day under Highwater, beside the same cars charging uncontrolled. */
final class Summary {
    private Summary() {}

    static void print(List<DemoSite> sites, List<List<PowerRow>> drawn, PrintWriter out) {
        TextTable table = new TextTable("SITE", "CHARGING", "PEAK", "DELIVERED", "ENERGY COST", "DEMAND COST", "BILL");
        for (int i = 0; i < sites.size(); i++) {
            DemoSite site = sites.get(i);
            Scenario scenario = site.scenario();
            add(table, site, "highwater", drawn.get(i));
            add(table, site, "uncontrolled", Replay.run(scenario, new UncontrolledLink(scenario.site()), moment -> {}));
        }
        out.println();
        table.printTo(out);
        out.println();
        out.println("The peak is the highest quarter hour at the meter. Costs are what charging adds to the");
        out.println("building's bill: this day's energy, and the month's demand charge on this day's peak.");
    }

    private static void add(TextTable table, DemoSite site, String charging, List<PowerRow> rows) {
        DemoSite.Score score = site.score(rows);
        String currency = site.config().getTariff().getCurrency();
        table.add(
                site.config().getSiteId(),
                charging,
                figure(score.peakKw(), 1, "kW"),
                figure(score.energyKwh(), 1, "kWh"),
                figure(score.energyCost(), 2, currency),
                figure(score.demandCost(), 2, currency),
                figure(score.energyCost() + score.demandCost(), 2, currency));
    }

    private static String figure(double value, int decimals, String unit) {
        return String.format(Locale.ROOT, "%" + (4 + 2 * decimals - 1) + "." + decimals + "f %s", value, unit);
    }
}
