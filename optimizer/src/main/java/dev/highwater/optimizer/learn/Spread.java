package dev.highwater.optimizer.learn;

import java.util.Arrays;

/** A distribution of a positive quantity, as weights in bins that each lie 3% above the last. */
final class Spread {
    private static final int BINS = 320;
    private static final double LEAST = 0.05;
    private static final double LOG_STEP = Math.log(1.03);

    private final float[] weights = new float[BINS];
    private double total;

    /** A log-normal of weight 1. */
    static Spread around(double median, double logSigma) {
        Spread point = new Spread();
        point.add(median, 1);
        return point.blurred(logSigma);
    }

    void add(double value, double weight) {
        weights[Math.min(BINS - 1, (int) position(value))] += (float) weight;
        total += weight;
    }

    double total() {
        return total;
    }

    /** Adds another distribution, scaled to this much weight. */
    Spread mix(Spread other, double weight) {
        if (other.total > 0) {
            for (int bin = 0; bin < BINS; bin++) {
                weights[bin] += (float) (other.weights[bin] * weight / other.total);
            }
            total += weight;
        }
        return this;
    }

    /** Every value smeared by a small relative error, and now and then by a large one. */
    Spread habitual(double logSigma) {
        return new Spread().mix(blurred(logSigma), 0.85 * total).mix(blurred(4 * logSigma), 0.15 * total);
    }

    /** Every value smeared by a relative error. */
    Spread blurred(double logSigma) {
        double sigmaBins = logSigma / LOG_STEP;
        double[] kernel = new double[(int) Math.ceil(4 * sigmaBins) + 1];
        Arrays.setAll(kernel, distance -> Math.exp(-0.5 * distance * distance / (sigmaBins * sigmaBins)));
        double kernelSum = 2 * Arrays.stream(kernel).sum() - kernel[0];
        Spread blurred = new Spread();
        for (int bin = 0; bin < BINS; bin++) {
            for (int shift = 1 - kernel.length; shift < kernel.length && weights[bin] > 0; shift++) {
                blurred.weights[Math.max(0, Math.min(BINS - 1, bin + shift))] +=
                        (float) (weights[bin] * kernel[Math.abs(shift)] / kernelSum);
            }
        }
        blurred.total = total;
        return blurred;
    }

    /** How much more is to come, given that {@code reached} has been passed, at each of some rising probabilities. */
    double[] remainders(double reached, double[] probabilities) {
        double from = position(reached);
        int first = (int) from;
        double above = 0;
        for (int bin = first; bin < BINS; bin++) {
            above += weightAbove(bin, from);
        }
        double[] remainders = new double[probabilities.length];
        int bin = first;
        double passed = 0;
        for (int i = 0; i < probabilities.length; i++) {
            if (above < 1e-9 * total) {
                // Beyond everything seen: expect up to half as much again.
                remainders[i] = Math.max(LEAST, reached) * probabilities[i] / 2;
                continue;
            }
            double target = probabilities[i] * above;
            while (bin < BINS - 1 && passed + weightAbove(bin, from) < target) {
                passed += weightAbove(bin++, from);
            }
            double start = Math.max(bin, from);
            double share = Math.min(1, (target - passed) / Math.max(1e-30, weightAbove(bin, from)));
            remainders[i] = Math.max(0.01, LEAST * Math.exp((start + share * (bin + 1 - start)) * LOG_STEP) - reached);
        }
        return remainders;
    }

    private double weightAbove(int bin, double from) {
        return weights[bin] * Math.min(1, bin + 1 - from);
    }

    private static double position(double value) {
        return Math.log(Math.max(value, LEAST) / LEAST) / LOG_STEP;
    }
}
