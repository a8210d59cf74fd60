package dev.highwater.inputs.data;

import static dev.highwater.inputs.data.Samples.BERLIN;
import static dev.highwater.inputs.data.Samples.save;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.data.ReadOptions.DateOrder;
import dev.highwater.inputs.data.ReadReport.SetAside;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionFileTest {
    private static final String HEADER = "session_id,station_id,arrival,departure,energy_kwh\n";
    private static final String CLEAN = HEADER + """
            1,S\u00FCd,2024-03-30T22:15:00+01:00,2024-03-31T07:00:00+02:00,12.5
            2,Nord,2024-04-02T08:00:00+02:00,2024-04-02T16:30:00+02:00,7.125
            """;
    private static final List<RecordedSession> EXPECTED = List.of(
            stay("1", "S\u00FCd", "2024-03-30T21:15:00Z", "2024-03-31T05:00:00Z", 12.5),
            stay("2", "Nord", "2024-04-02T06:00:00Z", "2024-04-02T14:30:00Z", 7.125));

    @TempDir
    Path folder;

    private static RecordedSession stay(String id, String station, String arrival, String departure, double kwh) {
        return new RecordedSession(
                id, station, 1, Instant.parse(arrival), Instant.parse(departure), kwh, null, null, null);
    }

    private Loaded<RecordedSession> read(String text) {
        return SessionFile.read(save(folder, text), BERLIN);
    }

    static Stream<String> sameSessions() {
        return Stream.of(
                CLEAN,
                CLEAN.replace("\n", "\r"),
                CLEAN.replace(",", "\t"),
                CLEAN.replace(",", " , "),
                CLEAN.replace("energy_kwh", "El K Wh"),
                CLEAN.replace("energy_kwh", "ENERGY (KW-H)"),
                CLEAN.replace("\u00FC", "u\u0308"),
                "sep=;\n" + CLEAN.replace(',', ';').replace('.', ',') + ";;;;\n",
                "Charging report\nStart date,2024-03-01\n\n" + CLEAN + "Total,,,,19.625\n",
                """
                Transaction ID;Charger;Start Date;Start Time;End Date;End Time;Total kWh;;
                2;Nord;02/04/2024;08:00;02/04/2024;16:30;7,125;;note
                1;S\u00FCd;30/03/2024;22:15;31/03/2024;07:00;12,5;;
                """,
                """
                Station Name,Plug In,Unplugged,Energy (Wh),Port Type
                S\u00FCd,3/30/24 10:15 PM,3/31/24 7:00 AM,"12,500.0",Level 2
                Nord,4/2/24 8:00 AM,4/2/24 4:30 PM,"7,125",Level 2
                """,
                """
                stationId,created,ended,startTime,endTime,kwhTotal
                S\u00FCd,0024-03-30 22:15:00,0024-03-31 07:00:00,22,7,12.5
                Nord,0024-04-02 08:00:00,0024-04-02 16:30:00,8,16,7.125
                """,
                """
                Station,Start_Date___Time,Start_Time_Zone,End_Date___Time,End_Time_Zone,Energy__kWh_
                S\u00FCd,2024/03/30 21:15:00+00,MST,2024/03/31 05:00:00+00,MST,12.5
                Nord,2024/04/02 00:00:00,MDT,2024/04/02 08:30:00,MDT,7.125
                """,
                """
                Date,From,To,Charger,Energy
                ,,,,Wh
                30 March 2024,22:15,07:00,S\u00FCd,12500
                "Apr 2, 2024",8:00,16:30,Nord,7125
                """,
                """
                charger,start_utc,Total Duration (hh:mm:ss),consumption
                S\u00FCd,2024-03-30 21:15,7:45:00,12.5 kWh
                Nord,2024-04-02 06:00,8:30:00,7125 Wh
                """,
                """
                {"station": "S\u00FCd", "start": 1711833300, "duration_minutes": 465, "kwh": 12.5}
                {"station": "Nord", "start": 1712037600000, "duration_minutes": 510, "kwh": 7.125}
                """);
    }

    @ParameterizedTest
    @MethodSource("sameSessions")
    void shouldReadAnExportAsTheCleanFile(String text) {
        assertThat(read(text).rows()).isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "UTF-32BE", "windows-1252"})
    void shouldReadAnyUsualEncoding(String charset) {
        Path file = save(folder, CLEAN.getBytes(Charset.forName(charset)));

        assertThat(SessionFile.read(file, BERLIN).rows()).isEqualTo(EXPECTED);
    }

    @Test
    void shouldFindTheSheetAndReadItsDates() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            book.newWorksheet("About").value(0, 0, "Monthly export");
            Worksheet sheet = book.newWorksheet("Data");
            List<String> header = List.of("ID", "Station", "Start", "End", "Energy (kWh)");
            header.forEach(name -> sheet.value(2, header.indexOf(name) + 1, name));
            for (int i = 0; i < 2; i++) {
                RecordedSession session = EXPECTED.get(i);
                sheet.value(3 + i, 1, i + 1);
                sheet.value(3 + i, 2, session.stationId());
                sheet.value(3 + i, 3, LocalDateTime.ofInstant(session.arrival(), BERLIN.zone));
                sheet.value(3 + i, 4, LocalDateTime.ofInstant(session.departure(), BERLIN.zone));
                sheet.value(3 + i, 5, session.energyKwh());
                sheet.style(3 + i, 3).format("dd.mm.yyyy hh:mm").set();
            }
        }

        Loaded<RecordedSession> loaded = SessionFile.read(save(folder, bytes.toByteArray()), BERLIN);

        assertThat(loaded.rows()).isEqualTo(EXPECTED);
        assertThat(loaded.report().format()).isEqualTo("xlsx, sheet 'Data'");
    }

    @Test
    void shouldTakeTheDriversFirstRequestFromAcnData() {
        RecordedSession session = read("""
                {"_meta": {"site": "x"}, "_items": [{"_id": "5c", "sessionID": "s1", "spaceID": "02", "stationID": "19-1",
                  "connectionTime": "Mon, 25 Mar 2019 16:24:42 GMT", "disconnectTime": "Tue, 26 Mar 2019 01:32:12 GMT",
                  "kWhDelivered": 6.146, "timezone": "America/Los_Angeles", "userID": "0061", "userInputs": [
                    {"kWhRequested": 20.0, "requestedDeparture": "Mon, 25 Mar 2019 21:00:00 GMT", "userID": 61},
                    {"kWhRequested": 68.0, "requestedDeparture": "Mon, 25 Mar 2019 23:00:00 GMT", "userID": 61}]}]}
                """).rows().get(0);

        assertThat(session)
                .isEqualTo(new RecordedSession(
                        "s1",
                        "19-1",
                        1,
                        Instant.parse("2019-03-25T16:24:42Z"),
                        Instant.parse("2019-03-26T01:32:12Z"),
                        6.146,
                        Instant.parse("2019-03-25T21:00:00Z"),
                        20.0,
                        "0061"));
    }

    @Test
    void shouldCountWhatIsSetAsideByReason() {
        ReadReport report = read(CLEAN + """
                2,Nord,2024-04-02 08:00,2024-04-02 16:30,7.125
                3,Nord,2024-04-03 08:00,,
                4,Nord,2024-04-04 08:00,NA,1
                5,Nord,2024-04-05 08:00,2024-04-05 09:00,-3
                6,Nord,2024-04-06 08:00,2024-04-06 09:00,3,5
                """).report();

        assertThat(report.rowsUsed()).isEqualTo(2);
        assertThat(report.setAside())
                .extracting(SetAside::rows, SetAside::first)
                .containsExactly(tuple(1, "line 8"), tuple(1, "line 4"), tuple(2, "line 5"), tuple(1, "line 7, '-3'"));
        assertThat(report.lines()).contains("  set aside: 2 rows with no departure (first: line 5)");
    }

    @Test
    void shouldGiveOverlappingStaysPortsOfTheirOwn() {
        List<RecordedSession> sessions = read(HEADER + """
                a,X,2024-04-02 08:00,2024-04-02 12:00,1
                a,X,2024-04-02 09:00,2024-04-02 13:00,1
                c,X,2024-04-02 12:00,2024-04-02 14:00,1
                """).rows();

        assertThat(sessions)
                .extracting(RecordedSession::id, RecordedSession::port)
                .containsExactly(tuple("a", 1), tuple("a~2", 2), tuple("c", 1));
    }

    @Test
    void shouldSplitAGarageWithMoreCarsThanAChargerHasConnectors() {
        StringBuilder text = new StringBuilder(HEADER);
        for (int car = 10; car < 75; car++) {
            text.append(car).append(",G,2024-04-02 08:00,2024-04-02 12:00,1\n");
        }

        assertThat(read(text.toString()).rows().subList(63, 65))
                .extracting(RecordedSession::stationId, RecordedSession::port)
                .containsExactly(tuple("G", 64), tuple("G~2", 1));
    }

    @Test
    void shouldTellTheDateOrderFromAStayOverMidnightAndOtherwiseAsk() {
        Loaded<RecordedSession> overnight = read(HEADER + "1,X,06/09/2018 23:55,07/09/2018 07:03,22");
        String sameDay = HEADER + "1,X,06/09/2018 08:00,06/09/2018 09:00,2";

        assertThat(overnight.rows().get(0).arrival()).isEqualTo("2018-09-06T21:55:00Z");
        assertThat(overnight.report().notes()).anyMatch(note -> note.contains("--date-order"));
        assertThatThrownBy(() -> read(sameDay)).hasMessageContainingAll("line 2", "--date-order dmy or mdy");
        assertThat(SessionFile.read(save(folder, sameDay), BERLIN.withDateOrder(DateOrder.MDY))
                        .rows()
                        .get(0)
                        .arrival())
                .isEqualTo("2018-06-09T06:00:00Z");
    }

    @Test
    void shouldEndAStayInTheSecondOfTwoRepeatedHoursIfTheFirstIsTooEarly() {
        assertThat(read(HEADER + "1,X,2024-10-27 02:40,2024-10-27 02:10,2")
                        .rows()
                        .get(0)
                        .hours())
                .isEqualTo(0.5);
    }

    @Test
    void shouldFollowTheUsersColumnsUnitsAndFilter() {
        Path file = save(folder, """
                lot,tag,klokke,slutt,mengde
                A,2024-04-02,08:00,16:30,900
                B,2024-04-02,09:00,16:30,800
                """);
        ReadOptions options = BERLIN.withColumn("arrival", "tag+klokke")
                .withColumn("departure", "Slutt")
                .withColumn("energy_kwh", "mengde")
                .where("lot", "a");

        assertThatThrownBy(() -> SessionFile.read(file, options)).hasMessageContaining("--unit energy_kwh=");
        assertThat(SessionFile.read(file, options.withUnit("energy_kwh", "Wh")).rows())
                .containsExactly(stay("1", "A", "2024-04-02T06:00:00Z", "2024-04-02T14:30:00Z", 0.9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ` `                                                              | the file is empty
            start,end,kwh                                                    | no rows under the header
            start,end,juice~2024-04-02 08:00,2024-04-02 09:00,1              | --column energy_kwh=NAME. The header (line 1) has 'start', 'end', 'juice'
            start,end,kwh~2024-04-02,2024-04-03,1                            | holds '2024-04-02' where a date with a time of day belongs
            start,end,wh~2024-04-02 08:00,2024-04-02 09:00,12.5              | --unit energy_kwh=
            start,end,kwh~2024-04-02 08:00,2024-04-02 09:00,9000             | --unit energy_kwh=
            start,end,kwh~2024-04-02 08:00,2024-04-02 09:00,"1,234"          | --decimal-mark
            start,end,kwh~2024-04-02 08:00,2024-04-02 09:00,1,5              | more cells than the header
            start,end,kwh~"2024-04-02 08:00,2024-04-02 09:00,1~x,y,z         | line 2: a quoted cell
            start,end,kwh~13/04/2024 08:00,04/14/2024 09:00,1                | --date-order
            start,end,kwh,kWh~2024-04-02 08:00,2024-04-02 09:00,1,2          | both 'kwh' and 'kWh'
            """)
    void shouldRefuseWhatItWouldHaveToGuess(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('~', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
