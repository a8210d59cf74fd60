package dev.highwater.inputs.tariff;

import dev.highwater.inputs.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Names what a URDB record holds that no bill of ours includes. A field that we have never met is named too. */
final class UrdbOmissions {
    private static final Pattern MODELLED = Pattern.compile("(energy|demand)(ratestructure|week(day|end)schedule)"
            + "|flatdemand(structure|months|unit)|demand(rateunit|units|window|ratchetpercentage)"
            + "|lookback(percent|range|months)");

    /** Fields that say who offers the tariff and who may take it. */
    private static final Pattern DESCRIPTIVE = Pattern.compile("label|uri|name|utility|eiaid|country|sector|approved"
            + "|is_default|description|source(parent)?|(start|end)date|latest_update|supersedes|supercedes|revisions"
            + "|servicetype|phasewiring|voltage.*|peakkw.*|.*comments|(fixed|min)chargeunits|coincidentrateunit");

    private UrdbOmissions() {}

    static List<String> in(UrdbRecord urdb) {
        boolean sells = urdb.get("energyratestructure").findValues("sell").stream()
                .anyMatch(rate -> UrdbRecord.number("sell", rate) != 0);
        Map<String, List<String>> fieldsByKind = new LinkedHashMap<>();
        for (String name : urdb.names()) {
            if (urdb.has(name)
                    && !MODELLED.matcher(name).matches()
                    && !DESCRIPTIVE.matcher(name).matches()) {
                fieldsByKind
                        .computeIfAbsent(kind(name, sells), first -> new ArrayList<>())
                        .add(Words.quote(name));
            }
        }
        return fieldsByKind.entrySet().stream()
                .map(kind -> "not modelled: %s (%s)".formatted(String.join(", ", kind.getValue()), kind.getKey()))
                .toList();
    }

    private static String kind(String field, boolean sells) {
        if (field.endsWith("attrs") || field.endsWith("keyvals")) {
            return "notes in free text, which may hold riders and discounts";
        } else if (field.startsWith("fixed")) {
            return "a fixed charge, which charging does not change";
        } else if (field.contains("mincharge") || field.startsWith("minmonthly")) {
            return "a minimum bill";
        } else if (field.startsWith("coincident")) {
            return "a charge on demand at the grid's peak";
        } else if (field.contains("reactive")) {
            return "a charge on reactive power";
        } else if (field.startsWith("fueladjustment")) {
            return "a monthly fuel adjustment to the energy price";
        } else if (field.equals("dgrules") || field.equals("usenetmetering")) {
            return sells
                    ? "rules for own generation; exports earn the record's sell rates"
                    : "rules for own generation; exports earn nothing unless the site file sets tariff.netMetering";
        }
        return "unknown to Highwater";
    }
}
