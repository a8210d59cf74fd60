package dev.highwater.cli.bridges;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.highwater.avro.KeepAliveConfig;
import dev.highwater.avro.MeterReading;
import dev.highwater.avro.RegisterConfig;
import dev.highwater.avro.SiteConfig;
import dev.highwater.cli.Checkout;
import dev.highwater.connectors.mqtt.SiteMeter;
import dev.highwater.inputs.site.SiteFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Runs the settings that docs/meters.md gives on messages in each device's format. */
class MeterGuideTest {
    private static final Path GUIDE = Checkout.ROOT.resolve("docs/meters.md");
    private static final String SITE =
            "id: a\ntimezone: UTC\nlimitKw: 43\nchargerDefaults: {volts: 230, maxAmps: 32}\n";

    private SiteMeter meter;
    private Instant now = Instant.EPOCH;

    @Test
    void shouldReadAShelly() throws IOException {
        assertThat(use("Shelly Pro 3EM"))
                .isEqualTo(new KeepAliveConfig("shellypro3em-ID/command", "status_update", 10));

        assertLopsided(send("""
                shellypro3em-ID/status/em:0 {"id":0,"a_current":55.0,"a_voltage":230.1,"a_act_power":12650.0,\
                "a_aprt_power":12655.5,"a_pf":1.00,"b_current":20.0,"b_voltage":230.0,"b_act_power":-4600.0,\
                "b_aprt_power":4600.0,"b_pf":1.00,"c_current":3.0,"c_voltage":229.8,"c_act_power":650.0,\
                "c_aprt_power":689.4,"c_pf":0.94,"n_current":null,"total_current":78.0,"total_act_power":8700.0,\
                "total_aprt_power":17944.9,"user_calibrated_phase":[]}"""));
    }

    @Test
    void shouldReadTasmotaWithThreePhasesOrOne() throws IOException {
        use("Tasmota");

        assertLopsided(send("""
                tele/main/SENSOR {"Time":"2026-06-10T13:04:03","ENERGY":{"Total":1664.9,"Period":[35,0,2],\
                "Power":[12650,-4600,650],"Voltage":[230,230,230],"Current":[55.000,20.000,3.000]}}"""));
        MeterReading single = send("tele/main/SENSOR {\"ENERGY\":{\"Power\":2300,\"Current\":10.000}}");
        assertThat(single.getPowerKw()).isEqualTo(2.3);
        assertThat(single.getLineAmps()).containsExactly(10.0);
    }

    @Test
    void shouldReadDsmr() throws IOException {
        use("DSMR");

        assertLopsided(send("""
                dsmr/reading/electricity_delivered_1 2448.767
                dsmr/reading/electricity_currently_delivered 13.300
                dsmr/reading/electricity_currently_returned 4.600
                dsmr/reading/phase_currently_returned_l1 0.000
                dsmr/reading/phase_currently_returned_l2 4.600
                dsmr/reading/phase_currently_returned_l3 0.000
                dsmr/reading/phase_power_current_l1 55
                dsmr/reading/phase_power_current_l2 20
                dsmr/reading/phase_power_current_l3 3"""));
    }

    @Test
    void shouldReadVictronUntilItsMeterGoesAway() throws IOException {
        assertThat(use("Victron")).isEqualTo(new KeepAliveConfig("R/PORTAL/keepalive", "", 30));

        MeterReading reading = send("""
                N/PORTAL/pvinverter/20/Ac/Power {"value": 5200}
                N/PORTAL/grid/30/Ac/L1/Current {"value": 55.0}
                N/PORTAL/grid/30/Ac/L1/Power {"value": 12650.0}
                N/PORTAL/grid/30/Ac/L2/Current {"value": -20.0}
                N/PORTAL/grid/30/Ac/L2/Power {"value": -4600.0}
                N/PORTAL/grid/30/Ac/L3/Current {"value": 3.0}
                N/PORTAL/grid/30/Ac/L3/Power {"value": 650.0}
                N/PORTAL/grid/30/Ac/Power {"value": 8700.0}""");
        assertLopsided(reading);
        assertThat(reading.getSolarKw()).isEqualTo(5.2);

        now = now.plusSeconds(30);
        assertThat(send("N/PORTAL/grid/30/Ac/L3/Current {\"value\": 41.5}").getLineAmps())
                .endsWith(41.5);
        assertThatIllegalArgumentException().isThrownBy(() -> send("N/PORTAL/grid/30/Ac/Power {\"value\": null}"));
        assertThat(send("N/PORTAL/grid/30/Ac/L3/Current {\"value\": 3.0}")).isNull();
    }

    @Test
    void shouldReadTariffRegisters() throws IOException {
        use("Energy registers");
        send("meter {\"import_1\": 10, \"import_2\": 20, \"export_1\": 1, \"export_2\": 2}");
        now = now.plusSeconds(60);

        assertThat(send("meter {\"import_1\": 10, \"import_2\": 20.5, \"export_1\": 1, \"export_2\": 2.25}")
                        .getPowerKw())
                .isEqualTo(15);
    }

    @Test
    void shouldLoadTheModbusSettings() throws IOException {
        assertThat(siteUnder("SunSpec").getMeter().getModbus().getRegisters()).isNull();
        assertThat(siteUnder("Register maps")
                        .getMeter()
                        .getModbus()
                        .getRegisters()
                        .getLineAmps())
                .extracting(RegisterConfig::getAddress)
                .containsExactly(6, 8, 10);
    }

    /** L1 carries 55 A, L2 exports 20 A, and L3 carries 3 A. */
    private static void assertLopsided(MeterReading reading) {
        assertThat(reading.getPowerKw()).isBetween(8.699, 8.701);
        assertThat(reading.getLineAmps()).hasSize(3).startsWith(55.0).endsWith(3.0);
        assertThat(reading.getLineAmps().get(1)).isBetween(-20.0, 0.0);
    }

    private KeepAliveConfig use(String heading) throws IOException {
        SiteConfig site = siteUnder(heading);
        meter = new SiteMeter(SiteMeter.Source.of(site).orElseThrow());
        return site.getMeter().getMqtt().getKeepAlive();
    }

    private static SiteConfig siteUnder(String heading) throws IOException {
        Matcher settings =
                Pattern.compile("(?s)# " + heading + "\\R.*?```yaml\\R(.*?)```").matcher(Files.readString(GUIDE));
        assertThat(settings.find()).isTrue();
        return SiteFile.parse(SITE + settings.group(1), GUIDE).config();
    }

    /** Sends lines of a topic and a payload, and returns the last one's reading or null. */
    private MeterReading send(String messages) {
        MeterReading last = null;
        for (String line : messages.lines().toList()) {
            String[] parts = line.split(" ", 2);
            last = meter.read(parts[0], parts[1].getBytes(UTF_8), now).orElse(null);
        }
        return last;
    }
}
