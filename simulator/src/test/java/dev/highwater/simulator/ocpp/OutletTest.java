package dev.highwater.simulator.ocpp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.simulator.field.CarFlaws;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class OutletTest {
    private static final Instant NOON = Instant.parse("2026-03-02T12:00:00Z");

    private final Charger hardware = Charger.of("CP1", 250, 1, 32);
    private final Profiles profiles = new Profiles(hardware, Protocol.OCPP_1_6);
    private final Outlet outlet = new Outlet(1, hardware, profiles, NOON);

    private static Instant minute(int minutes) {
        return NOON.plusSeconds(minutes * 60L);
    }

    /** Holds {@code limit} for ten minutes from noon, and {@code fallback} after. */
    private static ObjectNode profile(String purpose, String unit, int limit, int fallback) {
        ObjectNode profile = Phrasebook.object()
                .put("chargingProfileId", purpose.length())
                .put("transactionId", 7)
                .put("chargingProfilePurpose", purpose)
                .put("chargingProfileKind", "Absolute");
        ArrayNode periods = profile.putObject("chargingSchedule")
                .put("startSchedule", NOON.toString())
                .put("chargingRateUnit", unit)
                .putArray("chargingSchedulePeriod");
        periods.addObject().put("startPeriod", 0).put("limit", limit);
        periods.addObject().put("startPeriod", 600).put("limit", fallback);
        return profile;
    }

    @Test
    void shouldBeUnrestrictedWithNoProfileAndStopWhenTheCarIsFull() {
        outlet.plugIn(Car.wanting(4), CarFlaws.NONE);

        outlet.advanceTo(minute(600));

        assertThat(outlet.history()).containsExactly(new Draw(NOON, 32), new Draw(minute(30), 0));
        assertThat(outlet.snapshot().registerWh()).isCloseTo(4000, within(0.01));
        assertThat(outlet.snapshot().state()).isEqualTo(Outlet.State.FULL);
    }

    @Test
    void shouldChangeToTheFallbackOnTimeHoweverLateItIsAsked() {
        profiles.set(1, profile("TxDefaultProfile", "W", 1000, 4000), null);
        outlet.plugIn(Car.wanting(100), CarFlaws.NONE);

        outlet.advanceTo(minute(70));

        assertThat(outlet.history()).as("4 A is below the minimum").containsExactly(new Draw(minute(10), 16));
        assertThat(outlet.snapshot().registerWh()).isCloseTo(4000, within(0.01));
    }

    @Test
    void shouldLetATransactionProfileOutrankTheDefaultForItsOwnTransactionOnly() {
        profiles.set(1, profile("TxDefaultProfile", "A", 0, 8), null);
        Transaction first = outlet.plugIn(Car.wanting(100), CarFlaws.NONE);
        assertThat(profiles.set(1, profile("TxProfile", "A", 20, 8), first)).isFalse();
        first.id = "7";
        assertThat(profiles.set(1, profile("TxProfile", "A", 20, 8), first)).isTrue();
        outlet.react();
        outlet.advanceTo(minute(5));

        outlet.unplug();
        outlet.plugIn(Car.wanting(100), CarFlaws.NONE);
        outlet.advanceTo(minute(15));

        assertThat(outlet.history())
                .containsExactly(new Draw(NOON, 20), new Draw(minute(5), 0), new Draw(minute(10), 8));
    }
}
