package dev.highwater.connectors.ocpp.fleet;

/** A charger's id is unique only within its site. */
public record ChargerKey(String siteId, String chargerId) {
    @Override
    public String toString() {
        return siteId + "/" + chargerId;
    }
}
