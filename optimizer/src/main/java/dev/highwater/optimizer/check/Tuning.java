package dev.highwater.optimizer.check;

/** Model constants that can be overridden by a system property for an experiment. */
public final class Tuning {
    private Tuning() {}

    public static double of(String name, double value) {
        String given = System.getProperty(name);
        return given == null ? value : Double.parseDouble(given);
    }
}
