package dev.highwater.optimizer.event;

import dev.highwater.optimizer.check.Require;
import dev.highwater.optimizer.site.Site;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What happened at a site before it was controlled. Whatever has not ended yet is ignored. */
public record History(List<Stay> stays, List<Load> loads) implements SiteEvent {

    /** A finished stay. */
    public record Stay(
            Instant arrival,
            Instant departure,
            double energyKwh,
            @Nullable String driverId,
            @Nullable Instant requestedDeparture,
            @Nullable Double requestedKwh) {
        public Stay {
            Require.span("a past session", arrival, departure);
            Require.between("energyKwh", energyKwh, 0, 100_000);
            Require.idIfSet("driverId", driverId);
            Require.betweenIfSet("requestedKwh", requestedKwh, 0, 100_000);
        }
    }

    /** The building's mean load over {@code [start, end)}. */
    public record Load(Instant start, Instant end, double buildingKw) {
        public Load {
            Require.span("a past load", start, end);
            Require.between("buildingKw", buildingKw, -Site.MAX_KW, Site.MAX_KW);
        }
    }

    public History {
        stays = List.copyOf(stays);
        loads = List.copyOf(loads);
    }
}
