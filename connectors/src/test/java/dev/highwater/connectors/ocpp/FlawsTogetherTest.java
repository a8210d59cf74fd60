package dev.highwater.connectors.ocpp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.AckResult;
import dev.highwater.avro.Setpoint;
import dev.highwater.avro.SetpointAck;
import dev.highwater.connectors.ocpp.rpc.OcppVersion;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded chargers with several flaws at once, through cuts, link drops and reboots at any moment. -Dseeds=N runs more. */
class FlawsTogetherTest extends ModelFixture {
    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 100));
    }

    private void giveFlaws(Random random) {
        model(random.nextBoolean() ? OcppVersion.V16 : OcppVersion.V201);
        boolean watts = random.nextBoolean();
        boolean noPhases = random.nextBoolean();
        boolean defaultOnly = random.nextInt(3) == 0;
        charger.firmware.refuses = profile -> profile.inWatts() != watts
                || (noPhases && profile.namesPhases())
                || (defaultOnly && !profile.isDefault());
        charger.firmware.settingsPerRead = random.nextBoolean() ? 1 : 10;
        charger.answerSeconds = List.of(0.02, 0.7, 4.0).get(random.nextInt(3));
        charger.keepsTransactions = random.nextInt(4) > 0;
        charger.startsOnCurrent = random.nextInt(4) == 0;
        charger.zeroEndsTransaction = random.nextBoolean();
        charger.triggersMeter = random.nextBoolean();
        charger.plug = 1 + random.nextInt(2);
        Stream.of(Firmware.DEFAULT, Firmware.TRANSACTION)
                .filter(purpose -> random.nextBoolean())
                .forEach(purpose -> charger.firmware.leave(purpose, 32));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shouldConfirmOnlyWhatHoldsAndEndUpWithOneSessionAtItsLimit(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        giveFlaws(random);
        boot();
        watch(random.nextInt(100));
        charger.plugIn();
        if (!charger.startsOnCurrent) {
            charger.start();
        }
        watch(150);

        for (int round = 0; round < 5; round++) {
            limitAmps = 6 + random.nextInt(26);
            publish();
            watch(random.nextInt(20));
            if (random.nextBoolean()) {
                disconnect();
                connect();
                if (random.nextBoolean()) {
                    charger.firmware.clear(Firmware.TRANSACTION);
                    charger.boot();
                    charger.status(charger.plug);
                }
            }
        }
        watch(200);

        assertThat(charger.amps()).isEqualTo(limitAmps);
        assertThat(lastAck().getResult()).isEqualTo(AckResult.ACCEPTED);
        assertThat(sessionIds()).hasSize(1);
    }

    /** The controller counts the last setpoint that was accepted and all since, but for those rejected. */
    private void watch(int seconds) {
        for (int second = 0; second < seconds; second++) {
            time.pass(1);
            List<SetpointAck> acks = log.all(SetpointAck.class);
            Predicate<Setpoint> rejected = setpoint -> acks.stream()
                    .anyMatch(ack ->
                            ack.getSequence() == setpoint.getSequence() && ack.getResult() == AckResult.REJECTED);
            acks.stream()
                    .filter(ack -> ack.getResult() == AckResult.ACCEPTED)
                    .mapToLong(SetpointAck::getSequence)
                    .max()
                    .ifPresent(accepted -> assertThat(log.all(Setpoint.class))
                            .filteredOn(setpoint -> setpoint.getSequence() >= accepted && !rejected.test(setpoint))
                            .anyMatch(setpoint -> charger.amps() <= setpoint.getLimitAmps()));
        }
    }
}
