package dev.highwater.simulator.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowerCsvTest {
    @ParameterizedTest
    @ValueSource(strings = {"j1", "2_39_78_362_2018-04-25 11:08:04.400812", "-12", "a@b.example", "a;b", "x=1"})
    void shouldLeaveOrdinaryIdsAlone(String id) {
        assertThat(PowerCsv.asText(id)).isEqualTo(id);
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1"})
    void shouldKeepAFormulaFromRunning(String id) {
        assertThat(PowerCsv.asText(id)).startsWith("'");
    }

    @Test
    void shouldAlsoGuardACellThatASemicolonWouldStart() {
        assertThat(PowerCsv.asText("a;=1+1")).isEqualTo("a;'=1+1");
    }
}
