package dev.highwater.optimizer.learn;

/**
 * What to expect of a driver at a site with no history: the mean stay and energy per two hours of arrival that
 * Tucker, Cezar and Alizadeh (2022, Table I) measured at a workplace, spread widely because this site may be none.
 */
final class Prior {
    private static final double[] STAY_HOURS = {
        4.63, 2.03, 3.87, 5.48, 6.03, 6.03, 11.25, 16.1, 16.45, 23.32, 25.9, 10.02
    };
    private static final double[] ENERGY_KWH = {5.56, 4.0, 12.91, 14.63, 15.79, 9.27, 7.41, 6.8, 7.14, 6.61, 6.78, 7.74
    };

    /** The table's long evening stays are means over a few cars left for days; most leave far sooner. */
    private static final double LONGEST_USUAL_STAY_HOURS = 10;

    private static final double ERRAND_HOURS = 1.75;

    private Prior() {}

    static Spread stayHours(double arrivalHour, double statedHours) {
        Spread spread = new Spread()
                .mix(Spread.around(Math.min(LONGEST_USUAL_STAY_HOURS, STAY_HOURS[block(arrivalHour)]), 0.5), 0.65)
                .mix(Spread.around(ERRAND_HOURS, 0.7), 0.35);
        return statedHours > 0 ? spread.mix(Spread.around(statedHours, 0.35), 4) : spread;
    }

    static Spread needKwh(double arrivalHour, double statedKwh) {
        Spread spread = Spread.around(Math.max(8, ENERGY_KWH[block(arrivalHour)]), 0.75);
        return statedKwh > 0 ? spread.mix(Spread.around(0.8 * statedKwh, 0.45), 3) : spread;
    }

    private static int block(double hour) {
        return (int) (hour / 2);
    }
}
