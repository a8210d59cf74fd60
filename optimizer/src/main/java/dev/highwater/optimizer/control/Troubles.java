package dev.highwater.optimizer.control;

import dev.highwater.optimizer.grid.Cap;
import dev.highwater.optimizer.grid.Room;
import dev.highwater.optimizer.grid.ThermalModel;
import dev.highwater.optimizer.grid.Wiring;
import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.Output;
import dev.highwater.optimizer.safety.Port;
import dev.highwater.optimizer.site.Site;
import dev.highwater.optimizer.state.ActiveAlerts;
import dev.highwater.optimizer.state.Appetite;
import dev.highwater.optimizer.state.ConnectorState;
import dev.highwater.optimizer.state.Grant;
import dev.highwater.optimizer.state.Heat;
import dev.highwater.optimizer.state.Plan;
import dev.highwater.optimizer.state.Session;
import dev.highwater.optimizer.state.SiteMemory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Finds what is wrong at a site, and announces each trouble once as it begins and once as it ends. */
final class Troubles {
    private final Site site;
    private final SiteMemory memory;
    private final Situation situation;
    private final List<Alert> found = new ArrayList<>();

    private Troubles(Site site, SiteMemory memory, Situation situation) {
        this.site = site;
        this.memory = memory;
        this.situation = situation;
    }

    static void review(Site site, SiteMemory memory, Situation situation, List<Output> outputs) {
        Troubles troubles = new Troubles(site, memory, situation);
        troubles.findAtSite();
        troubles.findOverloads();
        situation.ports().forEach(troubles::findAt);
        troubles.announce(outputs);
    }

    private void findAtSite() {
        if (situation.building().assumed()) {
            add(
                    Alert.Kind.METER_STALE,
                    "",
                    "The building meter is silent; assuming a building load of %.1f kW.",
                    situation.building().kw());
        }
        Plan plan = memory.plan();
        if (plan != null && plan.failure() != null) {
            add(Alert.Kind.PLANNER_FAILED, "", "Cars get a fair share, because there is no plan: %s", plan.failure());
        }
        Heat heat = memory.ledger().heat();
        if (heat != null
                && site.transformer() != null
                && heat.hotSpotCelsius() > site.transformer().alertCelsius()) {
            add(
                    Alert.Kind.TRANSFORMER_HOT,
                    "",
                    "The transformer's hot spot is at %.0f °C; it ages %.1f times as fast as rated.",
                    heat.hotSpotCelsius(),
                    ThermalModel.agingFactor(heat.hotSpotCelsius()));
        }
    }

    /** What is over its limit even with every charger that heeds us at zero. */
    private void findOverloads() {
        Room left = situation.room().copy();
        double fixedKw = 0;
        for (Port port : situation.ports()) {
            double fixedAmps = port.fixedAmps(situation.lease());
            left.take(port.socket(), fixedAmps);
            fixedKw += fixedAmps > 0 && !port.socket().charger().unlimitedWhenOffline()
                    ? port.state().draw().kwAt(situation.now())
                    : 0;
        }
        if (left.kw() < -0.01) {
            add(Alert.Kind.OVER_LIMIT, "", "Load that cannot be cut may be %.1f kW over the site's limit.", -left.kw());
        }
        for (int circuit = 0; circuit < site.circuits().size(); circuit++) {
            double leftAmps = IntStream.range(circuit * Wiring.LINES, (circuit + 1) * Wiring.LINES)
                    .mapToDouble(left::amps)
                    .min()
                    .orElse(0);
            if (leftAmps < -0.01) {
                add(
                        Alert.Kind.OVER_LIMIT,
                        site.circuits().get(circuit).id(),
                        "Load that cannot be cut may be %.1f A over the circuit's rating.",
                        -leftAmps);
            }
        }
        Cap signal = situation.signalCap();
        if (signal != null && signal.chargingKw() < fixedKw - 0.01) {
            add(
                    Alert.Kind.DR_NOT_MET,
                    Objects.requireNonNullElse(signal.bound().id(), ""),
                    "Load that cannot be cut is %.1f kW over the DR limit.",
                    fixedKw - signal.chargingKw());
        }
    }

    private void findAt(Port port) {
        ConnectorState state = port.state();
        Grant latest = state.grants().latest();
        if (latest == null || state.link() == ConnectorState.Link.NEVER_HEARD) {
            return;
        }
        if (state.disobeys()) {
            add(
                    Alert.Kind.CHARGER_DISOBEYS,
                    state.id(),
                    "It draws %.0f A on a limit of %.0f A, and counts as fixed load.",
                    state.draw().amps(),
                    state.grants().limitAmps());
        }
        if (state.grants().list().stream().anyMatch(grant -> grant.status() == Grant.Status.REJECTED)) {
            add(
                    Alert.Kind.CHARGER_REJECTS,
                    state.id(),
                    "It refuses its limit; %.0f A stay reserved for it.",
                    port.fixedAmps(situation.lease()));
        } else if (!state.online() || state.grants().unresponsive(situation.now())) {
            add(
                    Alert.Kind.CHARGER_SILENT,
                    state.id(),
                    "It does not answer; %.0f A stay reserved for it.",
                    port.fixedAmps(situation.lease()));
        }
        Session session = state.session();
        if (session != null
                && session.appetite().hunger() == Appetite.Hunger.ASLEEP
                && session.turns().pauses() > 0
                && session.appetite().peakAmps() > 1) {
            add(
                    Alert.Kind.CAR_NOT_RESUMING,
                    state.id(),
                    "The car has not started again after pause %d; it may need replugging.",
                    session.turns().pauses());
        }
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be this module's second dependency.
    private void add(Alert.Kind kind, Object subject, String message, Object... figures) {
        found.add(new Alert(
                kind, subject.toString(), true, situation.now(), String.format(Locale.ROOT, message, figures)));
    }

    private void announce(List<Output> outputs) {
        Map<String, Alert> before = new LinkedHashMap<>();
        memory.alerts().alerts().forEach(alert -> before.put(alert.kind() + alert.subject(), alert));
        List<Alert> active = new ArrayList<>();
        for (Alert alert : found) {
            Alert known = before.remove(alert.kind() + alert.subject());
            active.add(known != null ? known : alert);
            if (known == null) {
                outputs.add(alert);
            }
        }
        before.values()
                .forEach(ended ->
                        outputs.add(new Alert(ended.kind(), ended.subject(), false, situation.now(), ended.message())));
        if (!active.equals(memory.alerts().alerts())) {
            memory.put(new ActiveAlerts(List.copyOf(active)));
        }
    }
}
