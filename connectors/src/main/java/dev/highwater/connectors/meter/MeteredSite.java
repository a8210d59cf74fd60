package dev.highwater.connectors.meter;

import static java.util.Objects.requireNonNullElse;

import dev.highwater.avro.MeterConfig;
import dev.highwater.avro.SiteConfig;
import java.time.Duration;

/**
 * What a site's configuration says about its meter's values, whichever way they come.
 *
 * @param volts line to neutral
 * @param phases how many lines the meter's power may flow on
 */
public record MeteredSite(String siteId, Duration staleAfter, double limitKw, double volts, int phases) {
    /** The site must have a meter. */
    public static MeteredSite of(SiteConfig site) {
        MeterConfig meter = site.getMeter();
        return new MeteredSite(
                site.getSiteId(),
                Duration.ofSeconds(meter.getStaleAfterSeconds()),
                site.getLimitKw(),
                requireNonNullElse(meter.getVolts(), site.getChargerDefaults().getVolts()),
                requireNonNullElse(meter.getPhases(), 3));
    }
}
