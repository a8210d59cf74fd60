package dev.highwater.optimizer.expected;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.highwater.optimizer.lp.LinearProgram;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DayFlowTest {

    @Property(tries = 30, seed = "4")
    void shouldDeliverAsMuchAsTheLinearProgramAndNameTheSlotsThatBind(@ForAll long seed) {
        Random random = new Random(seed);
        List<DayFlow.Stay> stays = IntStream.range(0, 1 + random.nextInt(25))
                .mapToObj(i -> new DayFlow.Stay(
                        24 * random.nextDouble(), 0.1 + 14 * random.nextDouble(), 7, 40 * random.nextDouble()))
                .toList();
        double[] capsKwh = random.doubles(DayFlow.SLOTS, 0, 12).toArray();
        DayFlow flow = new DayFlow(stays);
        for (int slot = 0; slot < DayFlow.SLOTS; slot++) {
            flow.open(slot, capsKwh[slot]);
            flow.fill();
        }
        double bestKwh = solve(stays, capsKwh);
        assertThat(flow.fill()).isCloseTo(bestKwh, within(1e-3));

        int slot = random.nextInt(DayFlow.SLOTS);
        capsKwh[slot] += 0.01;
        assertThat(flow.binds(slot)).isEqualTo(solve(stays, capsKwh) > bestKwh + 1e-5);
    }

    private static double solve(List<DayFlow.Stay> stays, double[] capsKwh) {
        LinearProgram lp = new LinearProgram();
        int[] slotRows = Arrays.stream(capsKwh).mapToInt(lp::rowAtMost).toArray();
        for (DayFlow.Stay stay : stays) {
            int row = lp.rowAtMost(stay.needKwh);
            for (int k = 0; k < stay.mostKwh.length; k++) {
                int kwh = lp.variable(0, stay.mostKwh[k], 1);
                lp.set(row, kwh, 1);
                lp.set(slotRows[(stay.firstSlot + k) % DayFlow.SLOTS], kwh, 1);
            }
        }
        return lp.maximise().objective();
    }
}
