package dev.highwater.connectors.bridge;

import dev.highwater.avro.ChargerConfig;
import dev.highwater.avro.SiteConfig;

/** Site configurations for tests. */
public final class Sites {
    private Sites() {}

    /** A 100 kW site with nothing else. */
    public static SiteConfig.Builder named(String siteId) {
        return SiteConfig.newBuilder()
                .setSiteId(siteId)
                .setTimezone("UTC")
                .setLimitKw(100)
                .setChargerDefaults(charger(""));
    }

    public static ChargerConfig charger(String chargerId) {
        return ChargerConfig.newBuilder()
                .setChargerId(chargerId)
                .setVolts(230)
                .setMaxAmps(32)
                .build();
    }
}
