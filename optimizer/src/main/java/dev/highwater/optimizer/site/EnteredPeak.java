package dev.highwater.optimizer.site;

import dev.highwater.optimizer.check.Require;
import java.time.LocalDate;

/**
 * A peak set before Highwater was watching, entered by the operator.
 *
 * @param day any day of the billing period that it belongs to
 */
public record EnteredPeak(String chargeId, LocalDate day, double kw) {
    public EnteredPeak {
        Require.between("kw", kw, 0, Site.MAX_KW);
    }
}
