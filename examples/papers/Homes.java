import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Generates the feeder of Visakh and Selvan (2021): 55 homes with a car each, for the first four weeks of July 2021.
 *
 * <p>Run it as {@code java Homes.java FEEDER.csv DIR [SEED]}. The feeder file has a column {@code total_kw} with one
 * row for each minute of a day. It writes site.yaml, sessions.csv, building.csv and ambient.csv.
 */
public final class Homes {
    private static final int HOMES = 55;
    private static final int DAYS = 28;
    private static final int MINUTES = 1440;
    private static final double CHARGER_KW = 3;
    private static final double PEAK_KW = 143.08 * 0.9;
    private static final ZonedDateTime START = LocalDate.of(2021, 7, 1).atStartOfDay(ZoneId.of("Europe/Madrid"));

    private record Model(double batteryKwh, double efficiency) {}

    private record Night(double arrivalHour, double departureHour, double kwh) {}

    private static final List<Model> MODELS =
            List.of(new Model(16, 0.885), new Model(18.8, 0.93), new Model(24, 0.88), new Model(36, 0.87));

    private static final String SITE = """
            id: homes
            timezone: Europe/Madrid
            limitKw: 400  # out of reach: the price alone shapes the load
            tariff: {currency: EUR, energy: 0.0023, slopePerKw: 0.00276}
            transformer: {ratingKva: 160}
            chargerDefaults: {volts: 240, phases: 1, minAmps: 6, maxAmps: 12.5}
            chargers:
            """;

    private Homes() {}

    public static void main(String[] arguments) {
        try {
            if (arguments.length < 2 || arguments.length > 3) {
                throw new IllegalArgumentException("usage: java Homes.java FEEDER.csv DIR [SEED]");
            }
            double[] buildingKw = quarterHours(Path.of(arguments[0]));
            Random random = new Random(arguments.length == 3 ? Long.parseLong(arguments[2]) : 1);
            Path directory = Files.createDirectories(Path.of(arguments[1]));
            writeCars(directory, random);
            writeDays(directory, buildingKw);
        } catch (IOException | IllegalArgumentException e) {
            System.err.println(e);
            System.exit(2);
        }
    }

    /** Quarter-hour means, scaled to the paper's peak of 143.08 kVA at a power factor of 0.9. */
    private static double[] quarterHours(Path feeder) throws IOException {
        List<String[]> rows = Files.readAllLines(feeder).stream()
                .filter(line -> !line.isBlank())
                .map(line -> line.replaceAll("[\\s\"\uFEFF]", "").split(",", -1))
                .toList();
        int column = rows.isEmpty() ? -1 : Arrays.asList(rows.get(0)).indexOf("total_kw");
        if (column < 0 || rows.size() != 1 + MINUTES || rows.stream().anyMatch(row -> row.length <= column)) {
            throw new IllegalArgumentException(feeder + " needs a column total_kw with 1440 rows");
        }
        double[] sums = new double[MINUTES / 15];
        for (int minute = 0; minute < MINUTES; minute++) {
            sums[minute / 15] += Double.parseDouble(rows.get(1 + minute)[column]);
        }
        double peak = Arrays.stream(sums).max().orElseThrow();
        return Arrays.stream(sums).map(sum -> sum * PEAK_KW / peak).toArray();
    }

    private static void writeCars(Path directory, Random random) throws IOException {
        StringBuilder site = new StringBuilder(SITE);
        List<String> sessions = new ArrayList<>(List.of("session_id,station_id,arrival,departure,energy_kwh,user_id"));
        for (int home = 1; home <= HOMES; home++) {
            Model model = MODELS.get(random.nextInt(MODELS.size()));
            site.append(format("  - {id: home-%d, efficiency: %s}\n", home, model.efficiency()));
            for (int day = 0; day < DAYS; day++) {
                Night night = night(model, random);
                sessions.add(format(
                        "%1$d-%2$d,home-%1$d,%3$s,%4$s,%5$.3f,%1$d",
                        home, day, time(day, night.arrivalHour()), time(day, night.departureHour()), night.kwh()));
            }
        }
        Files.writeString(directory.resolve("site.yaml"), site);
        Files.write(directory.resolve("sessions.csv"), sessions);
    }

    /** The paper's day runs from noon to noon, and every stay in it is long enough to fill the car. */
    private static Night night(Model model, Random random) {
        Night night;
        do {
            night = new Night(
                    normal(random, 18, 2, 12, 24),
                    24 + normal(random, 7, 2, 0, 12),
                    model.batteryKwh() * (1 - normal(random, 0.5, 0.3, 0, 0.99)) / model.efficiency());
        } while (night.kwh() >= CHARGER_KW * (night.departureHour() - night.arrivalHour()));
        return night;
    }

    /** Every day is the same. The air swings from 20 degrees at 05:00 to 36 at 17:00, like a July day in Madrid. */
    private static void writeDays(Path directory, double[] buildingKw) throws IOException {
        List<String> building = new ArrayList<>(List.of("time,kw"));
        List<String> ambient = new ArrayList<>(List.of("time,celsius"));
        for (int day = 0; day <= DAYS; day++) {
            for (int quarter = 0; quarter < buildingKw.length; quarter++) {
                double hour = quarter / 4.0;
                building.add(format("%s,%.3f", time(day, hour), buildingKw[quarter]));
                ambient.add(format("%s,%.1f", time(day, hour), 28 + 8 * Math.cos((hour - 17) * Math.PI / 12)));
            }
        }
        Files.write(directory.resolve("building.csv"), building);
        Files.write(directory.resolve("ambient.csv"), ambient);
    }

    private static double normal(Random random, double mean, double deviation, double least, double most) {
        return Math.max(least, Math.min(most, mean + deviation * random.nextGaussian()));
    }

    private static String time(int day, double hour) {
        return START.plusDays(day).plusMinutes(Math.round(60 * hour)).toOffsetDateTime().toString();
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
