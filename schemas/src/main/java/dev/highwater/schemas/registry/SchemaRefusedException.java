package dev.highwater.schemas.registry;

/** The registry gives no id for a schema that we want to write with. An operator has to step in. */
public final class SchemaRefusedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public SchemaRefusedException(String message) {
        super(message);
    }
}
