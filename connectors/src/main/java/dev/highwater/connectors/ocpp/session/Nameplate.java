package dev.highwater.connectors.ocpp.session;

import dev.highwater.avro.OcppCharger;
import dev.highwater.avro.OcppConnector;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a charger says of itself as it boots. */
public record Nameplate(
        @Nullable String vendor,
        @Nullable String model,
        @Nullable String serialNumber,
        @Nullable String firmwareVersion) {

    /**
     * Stores it, and forgets what no longer holds: other firmware may accept other profiles, and another device may also
     * bring another operator's. False when nothing has changed.
     */
    boolean applyTo(OcppCharger stored) {
        boolean sameDevice = Objects.equals(vendor, stored.getVendor())
                && Objects.equals(model, stored.getModel())
                && Objects.equals(serialNumber, stored.getSerialNumber());
        if (sameDevice && Objects.equals(firmwareVersion, stored.getFirmwareVersion())) {
            return false;
        }
        if (stored.getVendor() != null) {
            forgetAbilities(stored);
            if (!sameDevice) {
                stored.setCleared(false);
                stored.getConnectors().forEach(Nameplate::forget);
            }
        }
        stored.setVendor(vendor);
        stored.setModel(model);
        stored.setSerialNumber(serialNumber);
        stored.setFirmwareVersion(firmwareVersion);
        return true;
    }

    private static void forgetAbilities(OcppCharger stored) {
        stored.setWattsOnly(false);
        stored.setTakesWatts(null);
        stored.setSinglePeriod(false);
        stored.setMaxProfiles(null);
        stored.setStartsOnEnergy(null);
        stored.setDefaultForm(null);
        stored.setTransactionForm(null);
        stored.setTransactionRefusal(null);
    }

    private static void forget(OcppConnector connector) {
        connector.setCleared(false);
        connector.setHeard(false);
        connector.setErrorCode(null);
        connector.setPlugs(1);
    }
}
