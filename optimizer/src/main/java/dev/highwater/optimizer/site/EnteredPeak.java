package dev.highwater.optimizer.site;

import dev.highwater.optimizer.check.Require;
import java.time.LocalDate;

/**
 * A peak entered by the operator: one set before Highwater was watching, or a correction. Each is applied once.
 *
 * @param day any day of the billing period that it belongs to
 * @param correction it replaces even a higher peak that was measured
 */
public record EnteredPeak(String chargeId, LocalDate day, double kw, boolean correction) {
    public EnteredPeak {
        Require.between("kw", kw, 0, Site.MAX_KW);
    }

    public EnteredPeak(String chargeId, LocalDate day, double kw) {
        this(chargeId, day, kw, false);
    }
}
