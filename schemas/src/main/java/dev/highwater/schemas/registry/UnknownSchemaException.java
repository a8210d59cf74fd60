package dev.highwater.schemas.registry;

/** The registry answered, and has no usable Avro schema under the id asked for. */
public final class UnknownSchemaException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnknownSchemaException(String message) {
        super(message);
    }
}
