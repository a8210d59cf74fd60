package dev.highwater.simulator.replay;

import dev.highwater.optimizer.event.SiteEvent;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import java.util.List;

/**
 * What happens at a site from {@code start} until {@code end} or the last departure, whichever is later.
 *
 * @param visits in order of arrival, never two at once on a connector
 * @param building in order; the meter is silent in gaps
 * @param news in order; what is dated before the start is told at the start
 */
public record Scenario(
        Site site, Instant start, Instant end, List<Visit> visits, List<BuildingSpan> building, List<News> news) {

    /** History, a DR signal or prices, and when the controller hears of it. */
    public record News(Instant at, SiteEvent event) {}

    public Instant lastMoment() {
        return visits.stream().map(Visit::departure).reduce(end, (one, other) -> one.isAfter(other) ? one : other);
    }
}
