package dev.highwater.optimizer.site;

import dev.highwater.optimizer.check.Require;

/**
 * The weights and rules of {@code scenario-mpc} (Tucker and Alizadeh 2022).
 *
 * @param scenarios departures drawn for each car
 * @param minimumKwh energy that each car is to get in every scenario
 * @param firstHourShare the share of full power forced during a car's first hour; 0 for none
 */
public record MpcSettings(Weights weights, int scenarios, double minimumKwh, double firstHourShare) {
    /** Drivers first, with an eye on energy prices. */
    public static final MpcSettings U1 = new MpcSettings(new Weights(15, 0, 1, 0, 1e-9, 1e-9, 0), 10, 0, 0);

    /** Profit first, demand charge included. */
    public static final MpcSettings U2 = new MpcSettings(new Weights(1, 0, 10, 10, 1e-9, 1e-9, 0), 10, 0, 0);

    public MpcSettings {
        Require.between("scenarios", scenarios, 1, 100);
        Require.between("minimumKwh", minimumKwh, 0, 1000);
        Require.between("firstHourShare", firstHourShare, 0, 1);
    }

    /** One weight for each term of the objective. */
    public record Weights(
            double ownerUtility,
            double quickCharge,
            double profit,
            double demandCharge,
            double flattening,
            double equalSharing,
            double energyDemand) {
        public Weights {
            for (double weight : new double[] {
                ownerUtility, quickCharge, profit, demandCharge, flattening, equalSharing, energyDemand
            }) {
                Require.between("a weight", weight, 0, 1e6);
            }
        }
    }
}
