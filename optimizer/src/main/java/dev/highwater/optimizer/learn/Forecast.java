package dev.highwater.optimizer.learn;

import dev.highwater.optimizer.grid.BuildingLoad;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.tariff.TariffCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The building load and the arrivals to expect after one moment. */
public final class Forecast {
    /** Today's departure from the usual load fades with this time constant. */
    private static final double FADE_HOURS = 3;

    private final TariffCalendar calendar;
    private final TypicalDay working;
    private final TypicalDay other;
    private final Instant now;
    private final BuildingLoad building;
    private final @Nullable Double usualNowKw;

    Forecast(TariffCalendar calendar, TypicalDay working, TypicalDay other, Instant now, BuildingLoad building) {
        this.calendar = calendar;
        this.working = working;
        this.other = other;
        this.now = now;
        this.building = building;
        usualNowKw = usualKw(now);
    }

    public double buildingKw(Instant time) {
        Double usualKw = usualKw(time);
        if (usualKw == null || usualNowKw == null) {
            return building.likelyKw();
        }
        return usualKw + (building.likelyKw() - usualNowKw) * Math.exp(-Hours.between(now, time) / FADE_HOURS);
    }

    /** The load that limits will have to leave room for: the cautious one for as long as the meter stays stale. */
    public double reservedKw(Instant time) {
        return building.assumed() ? Math.max(building.kw(), buildingKw(time)) : buildingKw(time);
    }

    /** Cars expected within so many hours, at most 24. */
    public List<ArrivalGroup> arrivals(double withinHours) {
        List<ArrivalGroup> groups = new ArrayList<>();
        double hour = calendar.hourOfDay(now);
        LocalDate today = calendar.day(now);
        typical(today).addArrivals(Hours.after(now, -hour), hour, hour + withinHours, groups);
        typical(today.plusDays(1)).addArrivals(calendar.startOf(today.plusDays(1)), 0, hour + withinHours - 24, groups);
        return groups;
    }

    private @Nullable Double usualKw(Instant time) {
        return typical(calendar.day(time)).buildingKw((int) (calendar.hourOfDay(time) * 4));
    }

    private TypicalDay typical(LocalDate day) {
        return calendar.isWorkingDay(day) ? working : other;
    }
}
