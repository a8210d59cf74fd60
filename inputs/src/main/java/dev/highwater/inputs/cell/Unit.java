package dev.highwater.inputs.cell;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** A unit, and how a column's name or a cell spells it. Values are converted to kW, kWh, per kWh, Celsius and hours. */
public enum Unit {
    KWH("kWh", Quantity.ENERGY, 1, "kwh|kilo ?watt ?hours?"),
    MWH("MWh", Quantity.ENERGY, 1000, "mwh|mega ?watt ?hours?"),
    WH("Wh", Quantity.ENERGY, 0.001, "wh|watt ?hours?"),
    KW("kW", Quantity.POWER, 1, "kw|kilo ?watts?"),
    MW("MW", Quantity.POWER, 1000, "mw|mega ?watts?"),
    W("W", Quantity.POWER, 0.001, "w|watts?"),
    CENTS_PER_KWH(
            "cents/kWh",
            Quantity.PRICE,
            0.01,
            "(eur ?)?(cents?|cts?|pence|[o\u00F8\u00F6]re|\u00A2)|(c|p|rp) (per )?kwh"),
    PER_KWH("/kWh", Quantity.PRICE, 1, "kwh"),
    PER_MWH("/MWh", Quantity.PRICE, 0.001, "mwh"),
    FAHRENHEIT("F", Quantity.TEMPERATURE, 5.0 / 9, "(deg)?f|fahrenheit"),
    KELVIN("K", Quantity.TEMPERATURE, 1, "k|kelvin"),
    CELSIUS("C", Quantity.TEMPERATURE, 1, "(deg)?c|celsius"),
    HOURS("hours", Quantity.TIME, 1, "h|hrs?|hours?"),
    MINUTES("minutes", Quantity.TIME, 1.0 / 60, "mins?|minutes?"),
    SECONDS("seconds", Quantity.TIME, 1.0 / 3600, "s|secs?|seconds?");

    /** What a unit measures. */
    public enum Quantity {
        ENERGY,
        POWER,
        PRICE,
        TEMPERATURE,
        TIME
    }

    private final String label;
    private final Quantity quantity;
    private final double factor;
    private final Pattern spelling;

    Unit(String label, Quantity quantity, double factor, String spelling) {
        this.label = label;
        this.quantity = quantity;
        this.factor = factor;
        this.spelling = Pattern.compile(" (" + spelling + ") ");
    }

    public static List<Unit> of(Quantity... quantities) {
        return Arrays.stream(values())
                .filter(unit -> List.of(quantities).contains(unit.quantity))
                .toList();
    }

    /** The first of these units that the text names, as in {@code Energy (kWh)}, {@code kwhTotal} or {@code EUR/MWh}. */
    public static Optional<Unit> namedIn(String text, List<Unit> units) {
        String words = Cells.ascii(text)
                .replaceAll("(?i)(?<![a-z])([km])[ _.-](?=wh?(?![a-z]))", "$1")
                .replaceAll("(?i)([km]?w)[ _.\u00B7-](?=h(?![a-z]))", "$1")
                .replaceAll("(?i)kwh", " kwh ")
                .replaceAll("(?i)mwh", " mwh ")
                .replaceAll("[kK][wW](?![a-zH])", " kw ")
                .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
                .replace("\u00A2", " \u00A2 ")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\u00A2]+", " ");
        return units.stream()
                .filter(unit -> unit.spelling.matcher(" " + words + " ").find())
                .findFirst();
    }

    public String label() {
        return label;
    }

    public Quantity quantity() {
        return quantity;
    }

    public double convert(double value) {
        double zero = this == FAHRENHEIT ? 32 : this == KELVIN ? 273.15 : 0;
        // Dividing by 1000 gives the very number that the file would hold in the larger unit; 0.001 is inexact.
        return factor < 0.1 ? value / Math.round(1 / factor) : (value - zero) * factor;
    }
}
