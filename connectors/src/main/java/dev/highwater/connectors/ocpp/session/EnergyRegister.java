package dev.highwater.connectors.ocpp.session;

import dev.highwater.avro.OcppSession;
import java.time.Duration;
import java.time.Instant;

/** Counts a session's energy from a register that may restart, jump or be in the wrong unit. */
final class EnergyRegister {
    /** A fall this small is rounding: the start came in Wh and the samples in tenths of a kWh. */
    private static final double ROUNDING_WH = 100;

    /** What a reading did to the count. */
    enum Step {
        UNCHANGED,
        ROSE,
        /** Counting goes on from a new base, which must be stored. */
        REBASED,
        /** As REBASED, and the reading is not to be believed. */
        JUMPED
    }

    private EnergyRegister() {}

    /** {@code mayBeOld} readings can lie below the newest without the register having restarted. */
    static Step count(OcppSession session, double registerWh, boolean mayBeOld, double impossibleKw, Instant now) {
        Double last = session.getRegisterWh();
        if (last == null) {
            session.setRegisterWh(registerWh);
            return Step.REBASED;
        }
        boolean fell = registerWh < last;
        if (registerWh == last || (fell && (mayBeOld || last - registerWh <= ROUNDING_WH))) {
            return Step.UNCHANGED;
        }
        session.setRegisterWh(registerWh);
        boolean restartedAtZero = fell && registerWh >= 0 && registerWh < last / 2;
        double gainedWh = restartedAtZero ? registerWh : Math.max(0, registerWh - last);
        double hours = Duration.between(session.getKnownSince(), now).toSeconds() / 3600.0;
        if (session.getEnergyWh() + gainedWh > impossibleKw * 1000 * (hours + 1)) {
            return Step.JUMPED;
        }
        session.setEnergyWh(session.getEnergyWh() + gainedWh);
        return fell ? Step.REBASED : Step.ROSE;
    }
}
