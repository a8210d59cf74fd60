package dev.highwater.simulator.backtest;

import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.data.Span;
import dev.highwater.optimizer.event.DrSignal;
import java.util.List;

/**
 * What happened at a site, as its files tell it. Spans are in order and may have gaps.
 *
 * @param building kW, negative where solar exports
 * @param prices per kWh
 * @param ambient degrees Celsius
 * @param signals each is announced at its {@code issuedAt}
 */
public record Recording(
        List<RecordedSession> sessions,
        List<Span> building,
        List<Span> prices,
        List<Span> ambient,
        List<DrSignal> signals) {
    public static Recording of(List<RecordedSession> sessions, List<Span> building) {
        return new Recording(sessions, building, List.of(), List.of(), List.of());
    }
}
