package dev.highwater.simulator.backtest;

import dev.highwater.optimizer.output.Alert;
import dev.highwater.optimizer.output.Output;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts the alerts and the plans' notes of one run, so that a run in trouble does not pass for a normal one. */
public final class Remarks {
    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private final Map<Alert.Kind, String> firstAlerts = new EnumMap<>(Alert.Kind.class);
    private @Nullable String firstRefusal;

    public void add(String remark) {
        counts.merge(remark, 1, Integer::sum);
    }

    /** Alerts of one kind are counted under the first one's message. */
    public void hear(Output output) {
        if (output instanceof Alert alert && alert.active()) {
            add(firstAlerts.computeIfAbsent(
                    alert.kind(), kind -> "alert " + Terms.label(kind) + ": " + alert.message()));
        }
    }

    /** Events that the controller refused are counted under the first one's reason. */
    void refused(String reason) {
        firstRefusal = firstRefusal != null ? firstRefusal : "the controller refused a reading: " + reason;
        add(firstRefusal);
    }

    List<String> lines() {
        return counts.entrySet().stream()
                .map(each -> each.getValue() == 1 ? each.getKey() : each.getKey() + " (" + each.getValue() + " times)")
                .toList();
    }
}
