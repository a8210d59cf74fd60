package dev.highwater.cli.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.cli.Checkout;
import dev.highwater.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectCommandTest {
    private static final Path EXAMPLE = Checkout.ROOT.resolve("examples/workplace");

    @Test
    void shouldPrintTotalsAndObeyOnlyTheOptionsAimedAtThisFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("m.csv"), """
                when,amount
                01/02/2026 00:00,4000
                01/02/2026 00:30,n/a
                01/02/2026 01:00,8000
                """);

        Invocation run = Invocation.of(
                Map.of(),
                "inspect",
                "meter",
                file,
                "--timezone=UTC",
                "--column=time=when",
                "--column=meter:kw=amount",
                "--unit=kw=W",
                "--date-order=meter:dmy",
                "--date-order=mdy",
                "--where=sessions:site=a");

        assertThat(run.out())
                .contains("from        2026-02-01T00:00Z", "gaps        1, 0.5 h in all", "net energy  6.000 kWh");
        assertThat(run.err()).contains("set aside: 1 row with no kw (first: line 3)");
    }

    @Test
    void shouldReadTheExamplesWhole() {
        assertThat(Invocation.of(Map.of(), "inspect", "sessions", EXAMPLE.resolve("sessions.csv"))
                        .err())
                .contains("124 rows used, 0 set aside");
        assertThat(Invocation.of(Map.of(), "inspect", "meter", EXAMPLE.resolve("meter.csv"))
                        .out())
                .contains("1344, typically 15 min", "gaps        none");
        Invocation tariff = Invocation.of(Map.of(), "inspect", "tariff", EXAMPLE.resolve("site.yaml"));
        assertThat(tariff.out()).contains("demand tou-1 (peak): 9 per kW", "15:30-20:00 weekdays in months 6, 7, 8, 9");
        assertThat(tariff.err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "--column=energy=x, did you mean 'energy_kwh'",
        "--column=kw, joined by '='",
        "--unit=kw=amps, choose from kWh",
        "--date-order=us, give dmy or mdy or ymd",
        "--file-timezone=Denver, America/Denver",
        "--encoding=klingon, windows-1251"
    })
    void shouldRefuseAnOptionThatItCannotFollow(String option, String message) {
        Invocation run = Invocation.of(Map.of(), "inspect", "meter", EXAMPLE.resolve("meter.csv"), option);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}
