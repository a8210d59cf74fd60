package dev.highwater.streams.topology;

import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/** Exceptions as text for alerts and dead letters. */
final class Failures {
    private static final int LONGEST = 1000;

    private Failures() {}

    static String describe(Throwable failure) {
        boolean wrapper = failure instanceof ExecutionException || failure instanceof CompletionException;
        Throwable cause = wrapper && failure.getCause() != null ? failure.getCause() : failure;
        String text = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
        return text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text;
    }
}
