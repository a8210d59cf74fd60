package dev.highwater.connectors.openadr;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An event's payloads as claims in Highwater's units.
 *
 * @param complete false when a payload that Highwater would act on could not be used
 */
record Claims(List<Claim> all, boolean complete) {
    private static final double MAX_VALUE = 1e6;
    static final Map<String, Double> KW_PER_UNIT = Map.of("KW", 1.0, "W", 0.001, "MW", 1000.0);
    static final Map<String, Double> KWH_PER_UNIT = Map.of("KWH", 1.0, "WH", 0.001, "MWH", 1000.0);
    private static final Map<String, Claim.Type> TYPES = Map.of(
            "IMPORT_CAPACITY_LIMIT", Claim.Type.LIMIT,
            "DISPATCH_SETPOINT", Claim.Type.LIMIT,
            "IMPORT_CAPACITY_SUBSCRIPTION", Claim.Type.SUBSCRIPTION,
            "CAPACITY_SUBSCRIPTION", Claim.Type.SUBSCRIPTION,
            "SIMPLE", Claim.Type.LEVEL,
            "PRICE", Claim.Type.PRICE);
    private static final List<String> EMERGENCIES = List.of("ALERT_GRID_EMERGENCY", "ALERT_BLACK_START");

    /**
     * The claims that overlap the horizon.
     *
     * @param emergencyLevel the DR level that a grid emergency stands for, if any
     * @param notes hears why a payload is left out
     * @throws IllegalArgumentException when there are too many
     */
    static Claims of(
            Event event, Timeline timeline, Horizon horizon, @Nullable Integer emergencyLevel, Consumer<String> notes) {
        List<Claim> claims = new ArrayList<>();
        boolean complete = true;
        for (Timeline.Slot slot : timeline.between(horizon.now(), horizon.end())) {
            for (Event.Payload payload : slot.payloads()) {
                Claim.Type type = TYPES.get(payload.type());
                if (type != null) {
                    try {
                        divide(event, type, slot, payload, horizon, claims);
                    } catch (IllegalArgumentException e) {
                        notes.accept("a payload is left out: " + e.getMessage());
                        complete = false;
                    }
                } else if (emergencyLevel != null && EMERGENCIES.contains(payload.type())) {
                    claims.add(new Claim(event, Claim.Type.LEVEL, slot.start(), slot.end(), emergencyLevel, null));
                    notes.accept(
                            "%s is taken as level %d: %s".formatted(payload.type(), emergencyLevel, payload.text()));
                } else if (payload.type().startsWith("ALERT_")) {
                    notes.accept("%s sets no limit: %s".formatted(payload.type(), payload.text()));
                } else {
                    notes.accept("Highwater does not act on " + payload.type());
                }
            }
            if (claims.size() > Timeline.MAX_SLOTS) {
                throw new IllegalArgumentException(
                        "it has over %d values before %s".formatted(Timeline.MAX_SLOTS, horizon.end()));
            }
        }
        return new Claims(claims, complete);
    }

    /** True when a payload that Highwater acts on needs a unit, and the event gives none. */
    static boolean lacksUnits(Event event) {
        return event.intervals().stream()
                .flatMap(interval -> interval.payloads().stream())
                .map(Event.Payload::type)
                .filter(type -> TYPES.getOrDefault(type, Claim.Type.LEVEL) != Claim.Type.LEVEL)
                .anyMatch(type ->
                        event.units().getOrDefault(type, Event.Units.UNSTATED).unit() == null);
    }

    private static void divide(
            Event event,
            Claim.Type type,
            Timeline.Slot slot,
            Event.Payload payload,
            Horizon horizon,
            List<Claim> claims) {
        int count = payload.numbers().size();
        if (count == 0 || !payload.text().isEmpty()) {
            throw new IllegalArgumentException("%s needs numbers, not [%s]".formatted(payload.type(), payload.text()));
        }
        Event.Units units = event.units().getOrDefault(payload.type(), Event.Units.UNSTATED);
        Duration length = Duration.between(slot.start(), slot.fullEnd());
        for (int i = 0; i < count; i++) {
            Instant start = slot.start()
                    .plusMillis(length.multipliedBy(i).dividedBy(count).toMillis());
            Instant end = Times.earlier(
                    slot.start()
                            .plusMillis(
                                    length.multipliedBy(i + 1L).dividedBy(count).toMillis()),
                    slot.end());
            if (end.isAfter(start) && end.isAfter(horizon.now()) && start.isBefore(horizon.end())) {
                double value = convert(type, payload.type(), payload.numbers().get(i), units.unit());
                claims.add(new Claim(event, type, start, end, value, units.currency()));
            }
        }
    }

    private static double convert(Claim.Type type, String payloadType, double number, @Nullable String unit) {
        double value = switch (type) {
            case LIMIT, SUBSCRIPTION -> number * factor(KW_PER_UNIT, payloadType, unit, "KW");
            case PRICE -> number / factor(KWH_PER_UNIT, payloadType, unit, "KWH");
            case LEVEL -> number;
        };
        boolean usable = switch (type) {
            case LIMIT, SUBSCRIPTION -> value >= 0;
            case PRICE -> Math.abs(value) <= MAX_VALUE;
            case LEVEL -> value >= 0 && value <= 3 && value == Math.rint(value);
        };
        if (!usable) {
            throw new IllegalArgumentException("%s cannot be %s".formatted(payloadType, number));
        }
        // A huge limit is a way to say "none", and must still outrank a lesser event's.
        return Math.min(value, MAX_VALUE);
    }

    private static double factor(Map<String, Double> known, String payloadType, @Nullable String unit, String usual) {
        Double factor = known.get(Objects.requireNonNullElse(unit, usual));
        if (factor == null) {
            throw new IllegalArgumentException(
                    "%s is in %s, which cannot be converted to %s".formatted(payloadType, unit, usual));
        }
        return factor;
    }
}
