package dev.highwater.schemas.client;

/** Kafka did not do what was asked. The message is fit to show to an operator. */
public final class ClusterException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ClusterException(String message) {
        super(message);
    }

    public ClusterException(String message, Throwable cause) {
        super(message, cause);
    }
}
