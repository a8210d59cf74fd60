package dev.highwater.simulator.ocpp;

import static dev.highwater.simulator.backtest.Cases.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.simulator.field.CarFlaws;
import dev.highwater.simulator.field.Mains;
import dev.highwater.simulator.field.Spell;
import dev.highwater.simulator.field.Spells;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FlawedChargerTest {
    private final Charger hardware = Charger.of("CP1", 250, 3, 32);
    private final Outlet outlet = new Outlet(1, hardware, new Profiles(hardware, Protocol.OCPP_1_6), at(0));
    private final CarFlaws car =
            new CarFlaws(at(1), Spells.of(new Spell(at(2), at(3))), Duration.ofSeconds(5), 1, 2, 40, 2);

    private List<String> sample() {
        JsonNode values = Phrasebook.meterValue(
                outlet.snapshot(), value -> Phrasebook.object().put("value", value));
        return values.findValuesAsText("value");
    }

    @Test
    void shouldPlayAFlawedCarExactlyHoweverLateItIsAsked() {
        outlet.afflict(Mains.steady(1.04), false);
        outlet.plugIn(Car.wanting(100), car);
        assertThat(outlet.snapshot().state().wireName).isEqualTo("SuspendedEV");

        outlet.advanceTo(at(4));

        assertThat(outlet.history()).containsExactly(new Draw(at(1), 30), new Draw(at(2), 0), new Draw(at(3), 30));
        assertThat(outlet.snapshot().registerWh()).isCloseTo(2 * 30 * 2 * 260, within(0.01));
        assertThat(sample()).endsWith("15600.0", "30.0", "30.0", "0.0");
    }

    @Test
    void shouldLeaveOutCurrentsIfItReportsOnlyPower() {
        outlet.afflict(Mains.NOMINAL, true);
        outlet.plugIn(Car.wanting(100), CarFlaws.NONE);

        assertThat(sample()).containsExactly("0.0", "24000.0");
    }

    @Test
    void shouldObeyHalfwayToALateAnswerAndKeepCallsInOrder() {
        Commands commands = new Commands();
        List<String> done = new ArrayList<>();
        for (int seconds : List.of(10, 0)) {
            commands.add(at(0), Duration.ofSeconds(seconds), () -> {
                done.add("obeyed " + seconds);
                return () -> done.add("answered " + seconds);
            });
        }
        assertThat(done).isEmpty();

        commands.runDue(at(0).plusSeconds(9));
        assertThat(done).containsExactly("obeyed 10");
        commands.runDue(at(0).plusSeconds(10));
        assertThat(done).containsExactly("obeyed 10", "answered 10", "obeyed 0", "answered 0");
    }
}
