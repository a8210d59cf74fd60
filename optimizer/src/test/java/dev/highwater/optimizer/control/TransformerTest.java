package dev.highwater.optimizer.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.grid.ThermalModel;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.site.Transformer;
import dev.highwater.optimizer.state.Heat;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class TransformerTest {

    @Test
    void shouldMatchThePublishedAgingFactors() {
        assertThat(ThermalModel.agingFactor(110)).isEqualTo(1);
        // The hot spot is published to two decimals, which leaves the factor open by 0.07.
        assertThat(ThermalModel.agingFactor(167.26)).isCloseTo(162.99, within(0.07));
    }

    @Test
    void shouldSettleAtItsRatedRisesAndGetThereByItsTimeConstants() {
        ThermalModel model = new ThermalModel(Transformer.typical(100, null));
        Heat cold = new Heat(30, 0, 0, 0, 0);

        assertThat(model.settled(90, 30).hotSpotCelsius()).isCloseTo(110, within(1e-9));
        assertThat(model.after(cold, 90, 30, 3).topOilCelsius()).isCloseTo(30 + 55 * (1 - 1 / Math.E), within(1e-9));
        assertThat(model.after(model.settled(90, 30), 90, 30, 5).equivalentAging())
                .isCloseTo(1, within(1e-9));
    }

    @Test
    void shouldRunACoolTransformerAboveItsNameplateButUnderItsHotSpotLimit() {
        Garage garage = loaded(105.0);
        double hottestCelsius = 0;
        for (int quarter = 0; quarter < 32; quarter++) {
            garage.pass(15);
            hottestCelsius =
                    Math.max(hottestCelsius, garage.snapshot().transformer().hotSpotCelsius());
        }

        assertThat(garage.snapshot().peaks().get(0).peakKw()).isGreaterThan(1.3 * 18);
        assertThat(hottestCelsius).isBetween(100.0, 105.0);
        assertThat(garage.alerts()).isEmpty();
    }

    @Test
    void shouldAlertOnAHotTransformerThatHasNoLimit() {
        Garage garage = loaded(null);
        garage.pass(240);

        assertThat(garage.alerts()).containsExactly(Alert.Kind.TRANSFORMER_HOT);
    }

    private static Garage loaded(@Nullable Double limitCelsius) {
        Garage garage =
                new Garage(Garage.sharing(200, 4, Garage.FREE).withTransformer(Transformer.typical(20, limitCelsius)));
        garage.pass(15);
        garage.plugIn("A", "B", "C", "D");
        return garage;
    }
}
