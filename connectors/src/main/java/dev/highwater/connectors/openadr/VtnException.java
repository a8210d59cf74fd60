package dev.highwater.connectors.openadr;

/** A call to the server that gave no usable answer. It has no cause attached, so no secret can ride along. */
final class VtnException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int status;

    VtnException(String message) {
        this(0, message);
    }

    VtnException(int status, String message) {
        super(message);
        this.status = status;
    }

    /** The HTTP status, or 0 when the fault lay elsewhere. */
    int status() {
        return status;
    }

    /** True when the server understood and said no, so that asking again will not help. */
    boolean isRefusal() {
        return status == 501 || (status >= 400 && status < 500 && status != 401 && status != 408 && status != 429);
    }
}
