package dev.highwater.connectors.ocpp.session;

import dev.highwater.avro.OcppSession;
import dev.highwater.connectors.ocpp.meter.MeterValues;
import dev.highwater.connectors.ocpp.meter.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one connector's meter says of its session: the energy so far, and whether the car draws. */
final class Metering {
    /** One reading's power is not taken to have held for longer than this. */
    private static final Duration LONGEST_GUESS = Duration.ofMinutes(5);

    private final Station station;
    private @Nullable EnergyRegister register;
    private @Nullable Instant flowingSince;
    private boolean measuredSinceStatus;
    private boolean drawing;

    Metering(Station station) {
        this.station = station;
    }

    boolean drawing() {
        return drawing;
    }

    void statusCame(Reported status, boolean changed) {
        drawing = false;
        if (changed) {
            measuredSinceStatus = false;
            flowingSince = status == Reported.CHARGING ? station.now() : null;
        }
    }

    /** The session's energy in kWh; null, here and below, when the readings do not tell. */
    @Nullable
    Double live(OcppSession session, List<Reading> readings) {
        Reading newest = Reading.newest(readings);
        Double registerWh = registerWh(session, readings);
        Instant now = station.now();
        EnergyRegister.Step step =
                registerWh == null ? null : register(session).count(registerWh, false, unseenWh(newest), now);
        // The first rise after a suspension may date from before it.
        boolean rising = step == EnergyRegister.Step.ROSE && measuredSinceStatus;
        drawing = newest.powerKw() == null ? rising : newest.drawing();
        measuredSinceStatus |= step != null;
        Double kwh = energyKwh(session, step);
        flowingSince = kwh != null && flowingSince != null ? now : flowingSince;
        return kwh;
    }

    @Nullable
    Double replayed(OcppSession session, Reading reading) {
        Double registerWh = registerWh(session, List.of(reading));
        EnergyRegister.Step step =
                registerWh == null ? null : register(session).count(registerWh, true, 0, station.now());
        return step == EnergyRegister.Step.UNCHANGED ? null : energyKwh(session, step);
    }

    @Nullable
    Double last(OcppSession session, List<Reading> readings) {
        Double registerWh = registerWh(session, readings);
        return registerWh == null || session.getRegisterWh() == null
                ? null
                : energyKwh(session, register(session).countLast(registerWh, station.now()));
    }

    private double unseenWh(Reading newest) {
        Double kw = newest.powerKw();
        if (kw == null || flowingSince == null) {
            return 0;
        }
        long millis = Duration.between(flowingSince, station.now()).toMillis();
        return kw * Math.max(0, Math.min(millis, LONGEST_GUESS.toMillis())) / 3600;
    }

    /** The newest register among the readings. One from the session's start becomes the base, if there is none. */
    private @Nullable Double registerWh(OcppSession session, List<Reading> readings) {
        Double registerWh = null;
        for (Reading reading : readings) {
            if (session.getRegisterWh() == null && reading.beginRegisterWh() != null) {
                session.setRegisterWh(reading.beginRegisterWh());
                station.journal().stateChanged();
            }
            registerWh = reading.registerWh() == null ? registerWh : reading.registerWh();
        }
        return registerWh;
    }

    private EnergyRegister register(OcppSession session) {
        if (register == null || !register.counts(session)) {
            register = new EnergyRegister(session, MeterValues.impossibleKw(station.config()));
        }
        return register;
    }

    private @Nullable Double energyKwh(OcppSession session, EnergyRegister.@Nullable Step step) {
        if (step == EnergyRegister.Step.REBASED) {
            station.journal().stateChanged();
        }
        return step == null || step == EnergyRegister.Step.SUSPECT ? null : session.getEnergyWh() / 1000;
    }
}
