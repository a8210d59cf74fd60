package dev.highwater.optimizer.event;

import dev.highwater.optimizer.site.ConnectorId;

/** A charger's answer to the setpoint of this sequence. */
public record Ack(ConnectorId connector, long sequence, Result result) implements SiteEvent {

    /** After {@code NO_ANSWER}, either this setpoint or an earlier one may be in force. */
    public enum Result {
        ACCEPTED,
        REJECTED,
        NO_ANSWER
    }
}
