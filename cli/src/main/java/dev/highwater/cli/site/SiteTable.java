package dev.highwater.cli.site;

import dev.highwater.avro.SiteConfig;
import dev.highwater.cli.TextTable;
import dev.highwater.inputs.text.Words;
import java.util.Collection;

/** Sites, a line each. */
final class SiteTable {
    private SiteTable() {}

    static TextTable of(Collection<SiteConfig> sites) {
        TextTable table = new TextTable("SITE", "TIME ZONE", "LIMIT kW", "CHARGERS", "CIRCUITS", "GROUPS", "TARIFF");
        for (SiteConfig site : sites) {
            table.add(
                    site.getSiteId(),
                    site.getTimezone(),
                    Double.isFinite(site.getLimitKw()) ? Words.plain(site.getLimitKw()) : site.getLimitKw(),
                    site.getChargers().isEmpty() ? "any" : site.getChargers().size(),
                    site.getCircuits().size(),
                    site.getGroups().isEmpty() ? "-" : String.join(",", site.getGroups()),
                    site.getTariff() == null
                            ? "none"
                            : site.getTariff().getName().isEmpty()
                                    ? "unnamed"
                                    : site.getTariff().getName());
        }
        return table;
    }
}
