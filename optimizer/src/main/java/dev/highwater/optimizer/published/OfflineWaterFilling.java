package dev.highwater.optimizer.published;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The flattest load that fills every car, knowing all of them in advance (Zhang et al. 2016, equations 4 and 5). The
 * paper pools the cars, which can promise too much; here each keeps its own stay and power.
 */
public final class OfflineWaterFilling {
    private static final int MOST_SWEEPS = 300;
    private static final double SETTLED_KW = 1e-3;
    private static final int HALVINGS = 28;

    /** A stay, in hours from the start of the first slot. */
    public record Stay(double arrivalHour, double departureHour, double kwh, double maxKw) {}

    private OfflineWaterFilling() {}

    /**
     * The site's mean load in each slot. Car after car is poured anew into the valleys that the others leave; the sum
     * of squares falls with each, down to its least, where the peak is also at its lowest.
     */
    public static double[] siteKw(double[] buildingKw, double slotHours, List<Stay> stays) {
        double[] siteKw = buildingKw.clone();
        List<Pour> pours = stays.stream()
                .map(stay -> new Pour(stay, slotHours, siteKw.length))
                .toList();
        double movedKw = Double.POSITIVE_INFINITY;
        for (int sweep = 0; sweep < MOST_SWEEPS && movedKw > SETTLED_KW; sweep++) {
            movedKw = 0;
            for (Pour pour : pours) {
                movedKw = Math.max(movedKw, pour.into(siteKw));
            }
        }
        return siteKw;
    }

    private static final class Pour {
        private final int first;
        private final double[] mostKw;
        private final double[] kw;
        private final double totalKw;

        Pour(Stay stay, double slotHours, int slots) {
            double from = stay.arrivalHour() / slotHours;
            double to = Math.min(slots, stay.departureHour() / slotHours);
            first = (int) from;
            mostKw = IntStream.range(first, (int) Math.ceil(to))
                    .mapToDouble(slot -> stay.maxKw() * (Math.min(slot + 1, to) - Math.max(slot, from)))
                    .toArray();
            kw = new double[mostKw.length];
            totalKw = stay.kwh() / slotHours;
        }

        /** Returns the largest change in a slot. */
        double into(double[] siteKw) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int i = 0; i < kw.length; i++) {
                siteKw[first + i] -= kw[i];
                low = Math.min(low, siteKw[first + i]);
                high = Math.max(high, siteKw[first + i] + mostKw[i]);
            }
            for (int halving = 0; halving < HALVINGS; halving++) {
                double level = (low + high) / 2;
                double sum = 0;
                for (int i = 0; i < kw.length; i++) {
                    sum += depth(level, siteKw, i);
                }
                low = sum < totalKw ? level : low;
                high = sum < totalKw ? high : level;
            }
            double movedKw = 0;
            for (int i = 0; i < kw.length; i++) {
                double depth = depth(high, siteKw, i);
                movedKw = Math.max(movedKw, Math.abs(depth - kw[i]));
                kw[i] = depth;
                siteKw[first + i] += depth;
            }
            return movedKw;
        }

        private double depth(double level, double[] siteKw, int i) {
            double depth = level - siteKw[first + i];
            return depth < 0 ? 0 : depth > mostKw[i] ? mostKw[i] : depth;
        }
    }
}
