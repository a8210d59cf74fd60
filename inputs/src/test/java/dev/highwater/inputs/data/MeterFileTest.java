package dev.highwater.inputs.data;

import static dev.highwater.inputs.data.Samples.BERLIN;
import static dev.highwater.inputs.data.Samples.save;
import static dev.highwater.inputs.data.Samples.spans;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.data.ReadOptions.Stamps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeterFileTest {
    @TempDir
    Path folder;

    /** A tilde is a line end, and D the day. */
    private Path file(String text) {
        return save(folder, text.replace('~', '\n').replaceAll("\\bD\\b", "2024-05-14"));
    }

    private List<Span> read(String text) {
        return MeterFile.read(file(text), BERLIN).rows();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,kw~D 23:30+02:00,40~D 23:45+02:00,-8~2024-05-15T00:00+02:00,20",
                "DateTime,RealPower,ReactivePower~5/15/2024 0:00,20,1~5/14/2024 23:45,-8,1~5/14/2024 23:30,40,1",
                "Zeitstempel;Leistung [W]~14.05.2024 23:30;40.000,0~14.05.2024 23:45;8.000-~15.05.2024;20 000",
                "TYPE,DATE,START TIME,END TIME,USAGE,UNITS~e,D,23:30,23:44,10,kWh~e,D,23:45,23:59,-2,kWh~e,2024-05-15,00:00,00:14,5,kWh",
                "Date,Interval End,Import kWh,Export kWh~D,23:45,10,~D,24:00,1,3~2024-05-15,00:15,5,0",
                "Date,Time Ending,kW~D,23:45,40~D,00:00,(8)~2024-05-15,00:15,2e1",
                "Date,Period,Consumption (Wh)~D,23:30-23:45,10000~D,23:45-00:00,-2000~2024-05-15,00:00-00:15,5000",
                "timestamp,Register kWh~1715722200,5000~1715723100,5010~1715724000,5008~1715724900,5013",
                "time,kw~45426.979166667,40~45426.989583333,\u22128~45427,20~45427,20"
            })
    void shouldReadAnExportAsTheCleanFile(String text) {
        assertThat(read(text)).isEqualTo(spans("2024-05-14T21:30:00Z", 15, 40, -8, 20));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "T 01:30,1~T 02:00,2~T 02:30,3~T 02:00,4~T 02:30,5~T 03:00,6",
                "T 03:00,6~T 02:30,5~T 02:00,4~T 02:30,3~T 02:00,2~T 01:30,1",
                "T 01:30,1~T 02:00,2~T 02:00,4~T 02:30,3~T 02:30,5~T 03:00,6",
                "T 01:30,1~T 02:00 CET,4~T 02:00 CEST,2~T 02:30 CET,5~T 02:30 CEST,3~T 03:00,6"
            })
    void shouldKeepBothOfTheHoursThatAutumnRepeats(String rows) {
        assertThat(read("time,kw~" + rows.replaceAll("\\bT\\b", "2024-10-27")))
                .isEqualTo(spans("2024-10-26T23:30:00Z", 30, 1, 2, 3, 4, 5, 6));
    }

    @Test
    void shouldLeaveAGapAndFollowAChangeOfStep() {
        List<Span> spans = read("time,kwh~D 00:00,4~D 01:00,3~D 02:00,n/a~D 03:00,4~D 04:00,2~D 08:00,1"
                + "~D 08:15,2~D 08:30,1~D 08:45,2~D 09:00,1");

        assertThat(spans.subList(0, 2)).isEqualTo(spans("2024-05-13T22:00:00Z", 60, 4, 3));
        assertThat(spans.subList(2, 4)).isEqualTo(spans("2024-05-14T01:00:00Z", 60, 4, 2));
        assertThat(spans.subList(4, 9)).isEqualTo(spans("2024-05-14T06:00:00Z", 15, 4, 8, 4, 8, 4));
    }

    @Test
    void shouldHoldPowerUntilTheNextRowWhereThereIsNoStep() {
        assertThat(read("time,kw~D 00:00,20~D 07:00,90~D 07:30,60~D 19:00,20~D 21:00,10")
                        .subList(0, 4))
                .extracting(Span::hours)
                .containsExactly(7.0, 0.5, 11.5, 2.0);
    }

    @Test
    void shouldMoveTimesThatEndTheirIntervalWhenTold() {
        assertThat(MeterFile.read(file("time,kw~D 01:00,1~D 02:00,2"), BERLIN.withStamps(Stamps.END))
                        .rows())
                .isEqualTo(spans("2024-05-13T22:00:00Z", 60, 1, 2));
    }

    @Test
    void shouldReadThousandsOfWattsBesideWholeOnes() {
        assertThat(read("time;W~D 00:00;875~D 01:00;1.625")).isEqualTo(spans("2024-05-13T22:00:00Z", 60, 0.875, 1.625));
    }

    @Test
    void shouldSeeARegisterByItsShape() {
        assertThat(read("time,kwh~D 00:00,90000~D 01:00,90010~D 02:00,90030~D 03:00,90035"))
                .isEqualTo(spans("2024-05-13T22:00:00Z", 60, 10, 20, 5));
    }

    @Test
    void shouldMakeNoPeakOfARegistersDropoutOrReset() {
        assertThat(read("time,register_kwh~D 00:00,9000~D 01:00,0~D 02:00,9020~D 03:00,3~D 04:00,10"))
                .extracting(Span::value)
                .containsExactly(10.0, 7.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,value~D 00:00,1~D 01:00,2                           | may be power or energy
            time,power~D 00:00,41000~D 01:00,39000                   | --unit kw=
            time,kwh~D 00:00,1~D 01:00,2~D 02:00,3~D 03:00,4         | may be a register or energy per interval
            time,m,kw~D 00:00,a,1~D 00:00,b,2~D 01:00,a,3~D 01:00,b,4 | --where COLUMN=VALUE
            time,North kW,South kW~D 00:00,1,2~D 01:00,2,3           | both 'North kW' and 'South kW'
            time,kw~00:00,1~00:15,2                                  | holds '00:00' where a date with a time of day belongs
            time;W~D 00:00;41.000~D 01:00;39.500                     | --decimal-mark
            time,kw~D 00:00,1                                        | one row does not tell
            <html><body>Sign in</body></html>                        | no Green Button interval readings
            """)
    void shouldRefuseWhatItWouldHaveToGuess(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    private static String channel(int id, int unit, int flow, int power, int seconds, String value) {
        return """
                <entry><link rel="self" href="UsagePoint/1/MeterReading/%1$d"/><link rel="related" href="ReadingType/%1$d"/>
                  <link rel="related" href="UsagePoint/1/MeterReading/%1$d/IntervalBlock"/></entry>
                <entry><link rel="self" href="UsagePoint/1/MeterReading/%1$d/IntervalBlock/1"/><content><e:IntervalBlock>
                  <e:IntervalReading><e:timePeriod><e:duration>%5$d</e:duration><e:start>1715722200</e:start></e:timePeriod>
                  <e:value>%6$s</e:value></e:IntervalReading></e:IntervalBlock></content></entry>
                <entry><link rel="self" href="ReadingType/%1$d"/><content><e:ReadingType><e:uom>%2$d</e:uom>
                  <e:flowDirection>%3$d</e:flowDirection><e:powerOfTenMultiplier>%4$d</e:powerOfTenMultiplier>
                </e:ReadingType></content></entry>
                """.formatted(id, unit, flow, power, seconds, value);
    }

    private static String feed(String entries) {
        return "<feed xmlns='http://www.w3.org/2005/Atom' xmlns:e='http://naesb.org/espi'>" + entries + "</feed>";
    }

    @Test
    void shouldNetGreenButtonsFinestElectricityAndLeaveOutTheRest() {
        String xml = feed(channel(1, 72, 1, 3, 86_400, "900")
                + channel(2, 169, 1, 0, 60, "7")
                + channel(3, 72, 19, -3, 900, "500000")
                + channel(4, 72, 1, 3, 900, "3"));

        Loaded<Span> loaded = MeterFile.read(save(folder, xml), BERLIN);

        assertThat(loaded.rows()).isEqualTo(spans("2024-05-14T21:30:00Z", 15, 10));
        assertThat(loaded.report().notes()).anyMatch(note -> note.contains("left out: 2 readings"));
    }

    @Test
    void shouldReadNoOtherFileForAnEntity() throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "12345");
        String xml =
                "<!DOCTYPE feed [<!ENTITY x SYSTEM '" + other.toUri() + "'>]>" + feed(channel(1, 72, 1, 0, 900, "&x;"));

        assertThatThrownBy(() -> MeterFile.read(save(folder, xml), BERLIN))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not valid Green Button XML");
    }
}
