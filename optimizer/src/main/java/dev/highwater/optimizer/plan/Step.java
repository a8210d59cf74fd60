package dev.highwater.optimizer.plan;

import dev.highwater.optimizer.output.LoadStep;
import dev.highwater.optimizer.state.Hours;
import java.time.Instant;
import java.util.List;

/**
 * A span of the future under one set of conditions.
 *
 * @param capKw the most that charging may draw, by the site's limit, DR signals and the transformer
 * @param chargeIds the demand charges that its load counts toward
 */
public record Step(
        Instant start,
        Instant end,
        double pricePerKwh,
        double exportPerKwh,
        double buildingKw,
        double capKw,
        List<String> chargeIds) {
    public double hours() {
        return Hours.between(start, end);
    }

    /** The share of this step that lies within a span. */
    public double shareWithin(Instant from, Instant to) {
        long overlap =
                Math.min(end.toEpochMilli(), to.toEpochMilli()) - Math.max(start.toEpochMilli(), from.toEpochMilli());
        return Math.max(0, overlap) / (double) (end.toEpochMilli() - start.toEpochMilli());
    }

    public LoadStep with(double chargingKw) {
        return new LoadStep(start, end, buildingKw, chargingKw, 0, pricePerKwh);
    }

    Step joinedTo(Step next) {
        double share = hours() / (hours() + next.hours());
        return new Step(
                start,
                next.end,
                share * pricePerKwh + (1 - share) * next.pricePerKwh,
                exportPerKwh,
                share * buildingKw + (1 - share) * next.buildingKw,
                share * capKw + (1 - share) * next.capKw,
                chargeIds);
    }
}
