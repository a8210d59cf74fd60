package dev.highwater.connectors.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.MeterReading;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SunSpecMeterTest extends MeterFixture {
    private static final int MISSING = 0x8000;

    /** 13.8 kW, with 55, 2 and 3 A. */
    private int integerMeter(int base, int... models) {
        int at = device.sunSpec(base, models);
        device.words(at + 2, 6000, 5500, 200, 300, -2)
                .words(at + 7, 2300, 2300, 2300, 2300, MISSING, MISSING, MISSING, MISSING, -1)
                .words(at + 18, 1380, 1265, 46, 69, 1);
        return at;
    }

    private int wyeMeter() {
        return integerMeter(40_000, 1, 65, 203, 105);
    }

    @ParameterizedTest
    @CsvSource({
        "40000, 201, 1",
        "0, 202, 2",
        "50000, 203, 3",
        "40000, 204, 3",
        "50000, 211, 1",
        "40000, 212, 2",
        "0, 213, 3",
        "0, 214, 3"
    })
    void shouldFindEveryMeterModelBehindAnInverterAtEveryBase(int base, int model, int lines) throws Exception {
        if (model < 210) {
            integerMeter(base, 1, 66, 103, 50, 64_001, 300, 1, 65, model, 105);
        } else {
            int at = device.sunSpec(base, 1, 65, 113, 60, model, 124);
            device.floats(at + 2, 60, 55, 2, 3, 230).floats(at + 28, 13_800, 12_650, 460, 690);
        }

        MeterReading reading = read();

        assertThat(reading.getPowerKw()).isEqualTo(13.8);
        assertThat(reading.getLineAmps()).isEqualTo(List.of(55.0, 2.0, 3.0).subList(0, lines));
    }

    @Test
    void shouldReadAValueWithItsScaleInOneRequestOnOneConnection() throws Exception {
        int at = wyeMeter();
        config.setUnitId(240);
        read();
        device.requests.clear();
        device.words(at + 18, 9000, 0, 0, 0, 0);

        assertThat(read().getPowerKw()).isEqualTo(9);
        assertThat(device.requests).containsExactly(new StandInMeter.Request(240, 3, at, 23));
        assertThat(device.connections).hasSize(1);
    }

    @Test
    void shouldTurnRoundAMeterThatCountsExportAsPositive() throws Exception {
        int at = wyeMeter();
        device.words(at + 2, -6000, -5500, -200, -300).words(at + 18, -1380, -1265, -46, -69);
        config.setInvert(true);

        MeterReading reading = read();

        assertThat(reading.getPowerKw()).isEqualTo(13.8);
        assertThat(reading.getLineAmps()).containsExactly(55.0, 2.0, 3.0);
    }

    @Test
    void shouldReadTheChosenMeterOfSeveral() throws Exception {
        integerMeter(40_000, 1, 65, 203, 105, 1, 65, 203, 105);
        config.setSunSpecMeter(2);

        assertThat(read().getPowerKw()).isEqualTo(13.8);
    }

    @Test
    void shouldTryTheNextBaseWhenADeviceHangsUp() throws Exception {
        integerMeter(50_000, 1, 65, 203, 105);
        device.hangsUpOnUnknownAddress = true;
        config.setTimeoutSeconds(2);

        assertThat(read().getPowerKw()).isEqualTo(13.8);
    }

    @Test
    void shouldSayWhatItFoundInPlaceOfAMeter() {
        assertNoReading("no SunSpec marker");
        device.sunSpec(40_000, 1, 65, 103, 50);
        assertNoReading("0 SunSpec meter(s) among its models [1, 103]");
        device.words(40_002, 1, 0xFFF0);
        assertNoReading("last address");
        device.sunSpec(40_000, 203, 4, 1, 65);
        assertNoReading("does not start a whole SunSpec model 203");
    }

    @Test
    void shouldFindAMeterAgainThatHasMoved() throws Exception {
        wyeMeter();
        read();
        integerMeter(40_000, 1, 65, 103, 50, 203, 105);

        assertNoReading("does not start");
        assertThat(read().getPowerKw()).isEqualTo(13.8);
    }

    @ParameterizedTest
    @CsvSource({
        "18, 0x8000, not available",
        "22, 0x8000, not available",
        "22, -11, not available",
        "22, 4, ten times",
        "4, 0x8000, L2",
        "6, 0x8000, L1"
    })
    void shouldGiveNoReadingWhenAPointGoesBad(int offset, int word, String why) throws Exception {
        int at = wyeMeter();
        read();
        device.words(at + offset, word);

        assertNoReading(why);
    }

    @Test
    void shouldGiveNoReadingForAFloatThatIsNotANumber() {
        device.floats(device.sunSpec(40_000, 213, 124) + 28, Double.NaN);

        assertNoReading("not available");
    }

    @Test
    void shouldReadThePowerOfAMeterThatHasNoCurrents() throws Exception {
        device.fill(wyeMeter() + 2, 5, MISSING);

        assertThat(read().getLineAmps()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 0xFFFF})
    void shouldBelieveNoLoadOnlyFromAMeterThatShowsVoltage(int word) throws Exception {
        int at = wyeMeter();
        device.fill(at + 2, 105, word);
        assertNoReading("blank");

        device.fill(at + 2, 105, 0).words(at + 8, 231);
        assertThat(read().getPowerKw()).isZero();
    }

    @Test
    void shouldGiveNoReadingFromAFrozenMeterUntilItMoves() throws Exception {
        int at = wyeMeter();
        read();
        now = now.plus(Duration.ofMinutes(14));
        assertThat(read()).isNotNull();
        now = now.plus(Duration.ofMinutes(1));
        assertNoReading("not even its voltage");

        device.words(at + 8, 2301);
        assertThat(read()).isNotNull();
    }
}
