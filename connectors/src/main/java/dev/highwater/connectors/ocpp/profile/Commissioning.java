package dev.highwater.connectors.ocpp.profile;

import dev.highwater.avro.OcppCharger;
import dev.highwater.connectors.ocpp.profile.Requests.Setting;
import dev.highwater.connectors.ocpp.rpc.Answer;
import dev.highwater.connectors.ocpp.rpc.Caller;
import dev.highwater.connectors.ocpp.rpc.Request;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.Station;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calls around a charger's profiles. It may ignore every one of them and still be controlled. */
final class Commissioning {
    /** Short and fixed: one unsupported name fails the whole change, and probing has sent firmware into boot loops. */
    private static final List<String> MEASURANDS =
            List.of("Energy.Active.Import.Register", "Power.Active.Import", "Current.Import");

    private static final int SAMPLE_SECONDS = 30;
    private static final Logger LOG = LoggerFactory.getLogger(Commissioning.class);

    private final Station station;
    private final Requests requests;
    private final Caller caller;
    private final Runnable onNewAbilities;
    private final Queue<Request> chores = new ArrayDeque<>();
    private final Set<Port> unsure = new LinkedHashSet<>();
    private boolean asked;
    private boolean mayConfigure;

    Commissioning(Station station, Requests requests, Caller caller, Runnable onNewAbilities) {
        this.station = station;
        this.requests = requests;
        this.caller = caller;
        this.onNewAbilities = onNewAbilities;
    }

    /** Settings are written only at a boot or the first contact, so that one which never sticks wears nothing out. */
    void restart(boolean booted) {
        asked = false;
        mayConfigure = booted || !station.stored().getCleared();
        chores.clear();
        doubtSessions();
    }

    /** A session may have ended unseen. */
    void doubtSessions() {
        station.ports().stream().filter(Port::occupied).forEach(unsure::add);
    }

    /** Makes the next call that must come before any profile; false when there is none. */
    boolean prepare() {
        if (!asked) {
            asked = true;
            caller.callOptional(requests.readSettings(), this::learn);
            return true;
        }
        if (!station.stored().getCleared()) {
            // Only ever at the first contact: a leftover would outrank our default, or in 2.0.1 get it rejected.
            station.stored().setCleared(true);
            station.journal().stateChanged();
            station.journal().flush(() -> {});
            caller.callOptional(requests.clearDefaultProfiles(), answer -> {});
            return true;
        }
        return false;
    }

    /** Makes a call that can wait for an idle line, if there is one. */
    void tidy() {
        Request chore = chores.poll();
        if (chore != null) {
            caller.callOptional(chore, answer -> LOG.debug("{}: {}: {}", station, chore.action(), answer.detail()));
        } else if (!unsure.isEmpty()) {
            Port port = unsure.iterator().next();
            unsure.remove(port);
            caller.callOptional(requests.askStatus(port.id()), answer -> {});
        }
    }

    private void learn(Answer answer) {
        Map<Setting, String> settings = requests.settingsIn(answer.payload());
        OcppCharger stored = station.stored();
        List<String> units = split(settings.getOrDefault(Setting.RATE_UNITS, ""));
        boolean amps = units.contains("current") || units.contains("a");
        boolean watts = units.contains("power") || units.contains("w");
        boolean wattsOnly = (amps || watts) ? !amps : stored.getWattsOnly();
        String periods = settings.get(Setting.MAX_PERIODS);
        boolean singlePeriod = periods == null ? stored.getSinglePeriod() : periods.equals("1");
        if (wattsOnly != stored.getWattsOnly() || singlePeriod != stored.getSinglePeriod()) {
            if (singlePeriod) {
                LOG.warn("{} takes one period per schedule, so it is never offered more than its fallback", station);
            }
            stored.setWattsOnly(wattsOnly);
            stored.setSinglePeriod(singlePeriod);
            station.journal().stateChanged();
            onNewAbilities.run();
        }
        if (mayConfigure && !station.quirks().keepMeterSettings()) {
            mayConfigure = false;
            configureMeter(settings);
        }
    }

    private void configureMeter(Map<Setting, String> settings) {
        String measurands = settings.get(Setting.MEASURANDS);
        String wanted = String.join(",", MEASURANDS);
        if (measurands != null && !split(measurands).containsAll(split(wanted))) {
            chores.add(requests.writeSetting(Setting.MEASURANDS, wanted));
        }
        String seconds = settings.get(Setting.SAMPLE_SECONDS);
        if (seconds != null && !seconds.matches("[1-9]|[1-5][0-9]|60")) {
            chores.add(requests.writeSetting(Setting.SAMPLE_SECONDS, String.valueOf(SAMPLE_SECONDS)));
        }
    }

    private static List<String> split(String list) {
        return Arrays.stream(list.toLowerCase(Locale.ROOT).split(",", -1))
                .map(String::strip)
                .toList();
    }
}
