package dev.highwater.inputs.tariff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.highwater.avro.TariffConfig;
import dev.highwater.inputs.tariff.ScheduleGrid.Cell;
import dev.highwater.inputs.yaml.YamlFile;
import dev.highwater.optimizer.tariff.TariffCalendar;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InlineTariffTest {
    private static final TariffCalendar CALENDAR =
            new TariffCalendar(TariffConfigs.toTariff(read("""
            energy:
              - {name: peak, rate: 0.30, hours: 16:30-21:00, days: weekdays, months: jun-sep, sellRate: 0.2}
              - {name: night, rate: 0.05, hours: 22:00-06:00, months: [nov-feb]}
              - tiers: [{upTo: 1000, rate: 0.10}, {rate: 0.12}]
            demand:
              - {tiers: [{upTo: 35, rate: 0}, {rate: 6}], months: [7, 8]}
              - {rate: 20, hours: [08:00-10:00, 17:00-19:00]}
            publishedPrices: add
            """)), ZoneOffset.UTC);

    private static TariffConfig read(String yaml) {
        return TariffSection.read(YamlFile.parse(Path.of("site.yaml"), yaml, "tariff"), true, new ArrayList<>());
    }

    @ParameterizedTest
    @CsvSource({
        "2026-07-01T16:29:00Z, 0, 0.10",
        "2026-07-01T16:30:00Z, 0, 0.30",
        "2026-07-01T21:00:00Z, 1000, 0.12",
        "2026-07-04T17:00:00Z, 0, 0.10",
        "2026-10-01T17:00:00Z, 0, 0.10",
        "2026-01-03T05:59:00Z, 0, 0.05",
        "2026-12-01T22:00:00Z, 0, 0.05",
        "2026-03-01T23:00:00Z, 0, 0.10"
    })
    void shouldPriceByTheFirstPeriodThatApplies(Instant time, double usedKwh, double price) {
        assertThat(CALENDAR.importPrice(time, usedKwh, null)).isEqualTo(price);
    }

    @Test
    void shouldTellFlatDemandFromTimeOfUseDemand() {
        Instant july = Instant.parse("2026-07-01T17:00:00Z");
        Instant june = Instant.parse("2026-06-01T12:00:00Z");

        assertThat(CALENDAR.chargesAt(july)).containsExactly("flat", "tou-1");
        assertThat(CALENDAR.chargesAt(june)).containsExactly("flat");
        assertThat(CALENDAR.demandRates("flat", CALENDAR.billingPeriod(july)).cost(45))
                .isEqualTo(60);
        assertThat(CALENDAR.demandRates("flat", CALENDAR.billingPeriod(june)).isFree())
                .isTrue();
        assertThat(CALENDAR.exportPrice(july)).isEqualTo(0.2);
        assertThat(CALENDAR.importPrice(july, 0, 0.2)).isEqualTo(0.5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            energy: [{rate: 1, hours: 0-12}]                            | no rate at 12:00 on weekdays in January
            energy: [{rate: 1}, {rate: 2, hours: 0-12}]                 | this period never applies
            energy: [{rate: 1, hours: 16:15-21:00}]                     | whole or half hours
            energy: [{rate: 1, months: summer}]                         | a month or a range
            energy: [{tiers: [{upTo: 5, rate: 1}]}]                     | the last tier has no end
            demand: [{rate: 1, hours: 8-20}, {rate: 2, hours: 12-18}]   | both cover 12:00 on weekdays
            demandWindowMinutes: 20                                     | must be 15, 30 or 60
            ratchet: {share: 80, periods: 11}                           | share is 80
            """)
    void shouldRefuseRatesThatDoNotAddUp(String yaml, String message) {
        assertThatThrownBy(() -> read(yaml)).hasMessageContaining("line 1").hasMessageContaining(message);
    }

    @Property(tries = 30, seed = "7")
    void shouldLoseNothingWhenAScheduleIsShortenedToSpans(@ForAll long seed) {
        Random random = new Random(seed);
        ScheduleGrid grid = new ScheduleGrid();
        int edge = random.nextInt(48);
        for (Cell cell : ScheduleGrid.wholeYear()) {
            grid.set(cell, random.nextInt(200) == 0 ? 2 : cell.halfHour() > edge ? 1 : 0);
        }

        assertThat(ScheduleGrid.of(grid.toSpans()).toSchedule()).isEqualTo(grid.toSchedule());
    }
}
