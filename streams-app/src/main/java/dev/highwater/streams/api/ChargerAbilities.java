package dev.highwater.streams.api;

import dev.highwater.avro.OcppCharger;
import dev.highwater.avro.OcppProfileForm;
import dev.highwater.avro.OcppRefusal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What the gateways have found out about one charger. Whatever they have not is null. */
record ChargerAbilities(
        String chargerId,
        boolean seen,
        @Nullable String vendor,
        @Nullable String model,
        @Nullable String firmwareVersion,
        @Nullable Form defaultProfile,
        @Nullable Form transactionProfile,
        @Nullable Instant refusesTransactionProfilesSince,
        @Nullable Integer maxProfiles,
        boolean singlePeriod,
        @Nullable Boolean startsOnEnergy) {

    /** The form in which it last accepted a profile. */
    record Form(
            String unit,
            boolean numberPhases,
            String kind,
            @Nullable Instant learnedAt) {
        static @Nullable Form of(@Nullable OcppProfileForm form) {
            return form == null
                    ? null
                    : new Form(
                            form.getWatts() ? "W" : "A",
                            form.getNumberPhases(),
                            form.getRelative() ? "Relative" : "Absolute",
                            since(form.getRefusal()));
        }
    }

    static ChargerAbilities unseen(String chargerId) {
        return new ChargerAbilities(chargerId, false, null, null, null, null, null, null, null, false, null);
    }

    static ChargerAbilities of(OcppCharger state) {
        return new ChargerAbilities(
                state.getChargerId(),
                true,
                state.getVendor(),
                state.getModel(),
                state.getFirmwareVersion(),
                Form.of(state.getDefaultForm()),
                Form.of(state.getTransactionForm()),
                since(state.getTransactionRefusal()),
                state.getMaxProfiles(),
                state.getSinglePeriod(),
                state.getStartsOnEnergy());
    }

    private static @Nullable Instant since(@Nullable OcppRefusal refusal) {
        return refusal == null ? null : refusal.getSince();
    }
}
