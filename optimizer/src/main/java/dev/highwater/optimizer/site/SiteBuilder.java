package dev.highwater.optimizer.site;

import dev.highwater.optimizer.tariff.Tariff;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A copy of a {@link Site} in the making. What is not set stays as it was, also what a later release adds. */
public final class SiteBuilder {
    private String id;
    private ZoneId zone;
    private double limitKw;
    private Tariff tariff;
    private Charger chargerDefaults;
    private List<Charger> chargers;
    private List<Circuit> circuits;
    private @Nullable Meter meter;
    private @Nullable Transformer transformer;
    private List<EnteredPeak> enteredPeaks;
    private Policy policy;

    SiteBuilder(Site from) {
        id = from.id();
        zone = from.zone();
        limitKw = from.limitKw();
        tariff = from.tariff();
        chargerDefaults = from.chargerDefaults();
        chargers = from.chargers();
        circuits = from.circuits();
        meter = from.meter();
        transformer = from.transformer();
        enteredPeaks = from.enteredPeaks();
        policy = from.policy();
    }

    public SiteBuilder id(String value) {
        id = value;
        return this;
    }

    public SiteBuilder zone(ZoneId value) {
        zone = value;
        return this;
    }

    public SiteBuilder limitKw(double value) {
        limitKw = value;
        return this;
    }

    public SiteBuilder tariff(Tariff value) {
        tariff = value;
        return this;
    }

    public SiteBuilder chargerDefaults(Charger value) {
        chargerDefaults = value;
        return this;
    }

    public SiteBuilder chargers(List<Charger> value) {
        chargers = value;
        return this;
    }

    public SiteBuilder circuits(List<Circuit> value) {
        circuits = value;
        return this;
    }

    public SiteBuilder meter(@Nullable Meter value) {
        meter = value;
        return this;
    }

    public SiteBuilder transformer(@Nullable Transformer value) {
        transformer = value;
        return this;
    }

    public SiteBuilder enteredPeaks(List<EnteredPeak> value) {
        enteredPeaks = value;
        return this;
    }

    public SiteBuilder policy(Policy value) {
        policy = value;
        return this;
    }

    /** Checks the values together, as the constructor does. */
    public Site build() {
        return new Site(
                id,
                zone,
                limitKw,
                tariff,
                chargerDefaults,
                chargers,
                circuits,
                meter,
                transformer,
                enteredPeaks,
                policy);
    }
}
