package dev.highwater.schemas.registry;

/** The registry is down, or will not let us in. This says nothing about the record in hand: try it again later. */
public final class RegistryUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public RegistryUnavailableException(String message) {
        super(message);
    }
}
