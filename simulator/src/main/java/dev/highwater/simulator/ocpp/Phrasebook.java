package dev.highwater.simulator.ocpp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.DoubleFunction;

/** What a charger says, in one OCPP version. */
sealed interface Phrasebook permits Phrasebook16, Phrasebook201 {
    String VENDOR = "Highwater";
    String MODEL = "Virtual";

    JsonNode boot();

    Call status(int connectorId, Outlet.Snapshot now);

    List<Call> started(Transaction transaction, Outlet.Snapshot now, boolean offline);

    Call stateChanged(Transaction transaction, Outlet.Snapshot now, boolean offline);

    Call sampled(Transaction transaction, Outlet.Snapshot now, boolean offline);

    Call ended(Transaction transaction, Outlet.Snapshot now, boolean offline);

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    static String text(Instant time) {
        return time.truncatedTo(ChronoUnit.MILLIS).toString();
    }

    /** In the standard's default units. {@code sample} starts one with its value, a string in 1.6. */
    static ArrayNode meterValue(Outlet.Snapshot now, DoubleFunction<ObjectNode> sample) {
        ArrayNode entries = JsonNodeFactory.instance.arrayNode();
        ArrayNode samples =
                entries.addObject().put("timestamp", text(now.time())).putArray("sampledValue");
        samples.add(sample.apply(Math.floor(now.registerWh())).put("measurand", "Energy.Active.Import.Register"));
        samples.add(sample.apply(Math.rint(now.watts())).put("measurand", "Power.Active.Import"));
        for (int line = 1; line <= now.phaseAmps().size(); line++) {
            samples.add(sample.apply(now.phaseAmps().get(line - 1))
                    .put("measurand", "Current.Import")
                    .put("phase", "L" + line));
        }
        return entries;
    }
}
