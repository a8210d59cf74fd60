package dev.highwater.cli;

import java.util.function.Supplier;

/** The user asked for something that cannot be. The message is shown as it is, and the exit status is 2. */
public final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UsageException(String message) {
        super(message);
    }

    /** Makes something from the user's words, blaming them for any {@link IllegalArgumentException}. */
    public static <T> T check(Supplier<T> make) {
        try {
            return make.get();
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }
}
