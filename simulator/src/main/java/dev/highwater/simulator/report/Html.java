package dev.highwater.simulator.report;

import dev.highwater.inputs.text.Words;
import dev.highwater.simulator.backtest.Strategy;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.StringEscapeUtils;

/** Pieces of the report. Every text that goes in is escaped here. */
final class Html {
    private Html() {}

    static String text(String text) {
        return StringEscapeUtils.escapeHtml4(Words.printable(text)).replace("'", "&#39;");
    }

    static String tag(String name, String text) {
        return "<" + name + ">" + text(text) + "</" + name + ">\n";
    }

    static String section(String heading, String lead, String html) {
        return "<section>\n" + tag("h2", heading) + tag("p", lead) + html + "</section>\n";
    }

    static String table(Comparison table) {
        StringBuilder html = new StringBuilder("<div class=\"scroll\" tabindex=\"0\"><table><thead><tr>");
        table.headings().forEach(heading -> html.append(tag("th", heading)));
        html.append("</tr></thead><tbody>");
        for (List<String> row : table.rows()) {
            html.append("<tr>").append(tag("th", row.get(0)));
            row.stream().skip(1).forEach(cell -> html.append(tag("td", cell)));
            html.append("</tr>");
        }
        return html.append("</tbody></table></div><p class=\"hint\">The table scrolls sideways.</p>\n")
                .toString();
    }

    /** Labels by the style class that they explain, in the map's order. */
    static String legend(Map<String, String> labels) {
        return labels.entrySet().stream()
                .map(each -> "<li><i class=\"%s\"></i>%s</li>".formatted(each.getKey(), text(each.getValue())))
                .collect(Collectors.joining("", "<ul class=\"legend\">", "</ul>\n"));
    }

    /** A labelled bar of several parts, each a share of the full width, styled by the prefix and their index. */
    static String bar(String label, String figure, String prefix, double... shares) {
        String parts = IntStream.range(0, shares.length)
                .mapToObj(i -> "<i class=\"%s%s\" style=\"width:%s%%\"></i>"
                        .formatted(prefix, i, number(100 * Math.max(0, shares[i]))))
                .collect(Collectors.joining());
        return "<div class=\"bar\"><b>%s</b><span>%s</span><div>%s</div></div>\n"
                .formatted(text(label), text(figure), parts);
    }

    /** A coordinate. */
    static String number(double value) {
        return Figures.rounded(value, 2).toPlainString();
    }

    static String style(Strategy strategy) {
        return "line " + strategy.label();
    }
}
