package dev.highwater.connectors.ocpp.session;

import dev.highwater.avro.OcppSession;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Counts one session's energy from a register that may blip, restart, jump or be in the wrong unit. A reading that does
 * not carry on from the last is set aside, and the next shows which of the two was the stray one.
 */
final class EnergyRegister {
    /** A fall this small is rounding: the start came in Wh and the samples in tenths of a kWh. */
    private static final double ROUNDING_WH = 100;

    /** How far behind a register may be until it has been seen to keep pace with the clock. */
    private static final Duration LAG = Duration.ofHours(1);

    /** What a reading did to the count. */
    enum Step {
        UNCHANGED,
        ROSE,
        /** Counting goes on from a new base, which must be stored. */
        REBASED,
        /** The reading is not believed, or not yet. */
        SUSPECT
    }

    /** A place on the register, and the session's energy if it is true. */
    private record Mark(double registerWh, double energyWh, Instant at) {}

    private final OcppSession session;
    private final double impossibleKw;
    private Instant countedAt;
    private boolean keepsPace;
    private @Nullable Mark aside;

    EnergyRegister(OcppSession session, double impossibleKw) {
        this.session = session;
        this.impossibleKw = impossibleKw;
        this.countedAt = session.getKnownSince();
    }

    boolean counts(OcppSession other) {
        return session.equals(other);
    }

    /**
     * @param mayBeOld it can lie below the newest without the register having restarted
     * @param unseenWh what the car is thought to have taken since the last count, should the register not tell
     */
    Step count(double registerWh, boolean mayBeOld, double unseenWh, Instant now) {
        Double lastWh = session.getRegisterWh();
        if (lastWh == null) {
            moveTo(registerWh, session.getEnergyWh() + unseenWh, now);
            return Step.REBASED;
        }
        Mark last = new Mark(lastWh, session.getEnergyWh(), countedAt);
        Mark other = aside;
        boolean follows = follows(last, registerWh, keepsPace && !mayBeOld ? Duration.ZERO : LAG, now);
        if (other != null
                && registerWh > other.registerWh()
                && follows(other, registerWh, LAG, now)
                && (!follows || other.registerWh() > lastWh)) {
            aside = last;
            moveTo(registerWh, Math.max(last.energyWh(), other.energyWh() + registerWh - other.registerWh()), now);
            return Step.REBASED;
        }
        if (follows && registerWh > lastWh) {
            aside = null;
            keepsPace = registerWh - lastWh <= mostWh(Duration.between(countedAt, now));
            moveTo(registerWh, last.energyWh() + registerWh - lastWh, now);
            return Step.ROSE;
        }
        boolean rounding = registerWh > 0 && registerWh < lastWh && lastWh - registerWh <= ROUNDING_WH;
        if (follows || rounding || (mayBeOld && registerWh < lastWh)) {
            return Step.UNCHANGED;
        }
        double gainedWh = gainAcross(last, registerWh, unseenWh, now);
        aside = new Mark(registerWh, last.energyWh() + gainedWh, now);
        return Step.SUSPECT;
    }

    /** The stop's own reading, which no other will confirm. */
    Step countLast(double registerWh, Instant now) {
        keepsPace = false;
        Step step = count(registerWh, false, 0, now);
        Mark other = aside;
        // With no sample to go by, a stop below the start is of a register that counts each session from 0.
        if (step == Step.SUSPECT && other != null && session.getEnergyWh() == 0 && other.energyWh() > 0) {
            moveTo(registerWh, other.energyWh(), now);
            return Step.REBASED;
        }
        return step;
    }

    private double gainAcross(Mark last, double registerWh, double unseenWh, Instant now) {
        if (registerWh < last.registerWh() / 2 && follows(new Mark(0, 0, last.at()), registerWh, LAG, now)) {
            return registerWh;
        }
        // A register that was only late has all of its rise counted.
        return follows(last, registerWh, LAG, now) ? registerWh - last.registerWh() : unseenWh;
    }

    private boolean follows(Mark mark, double registerWh, Duration lag, Instant now) {
        double gainedWh = registerWh - mark.registerWh();
        return gainedWh >= 0
                && gainedWh
                        <= ROUNDING_WH + mostWh(Duration.between(mark.at(), now).plus(lag))
                && mark.energyWh() + gainedWh
                        <= mostWh(Duration.between(session.getKnownSince(), now).plus(LAG));
    }

    private double mostWh(Duration time) {
        return impossibleKw * Math.max(0, time.toMillis()) / 3600;
    }

    private void moveTo(double registerWh, double energyWh, Instant now) {
        session.setRegisterWh(registerWh);
        session.setEnergyWh(energyWh);
        countedAt = now;
    }
}
