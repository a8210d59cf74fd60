package dev.highwater.connectors.bridge;

import java.util.regex.Pattern;

/** Makes text from outside fit to quote in a log line or a message. */
public final class ForeignText {
    private static final int MAX_LENGTH = 400;
    private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

    private ForeignText() {}

    /** One line of bounded length. */
    public static String line(String text) {
        String start = text.length() <= MAX_LENGTH ? text : text.substring(0, MAX_LENGTH) + "...";
        return CONTROLS.matcher(start).replaceAll(" ");
    }

    /** The deepest message among a failure's causes, or its kind where none has one. */
    public static String cause(Throwable failure) {
        String message = failure.getClass().getSimpleName();
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause.getMessage() != null) {
                message = cause.getMessage();
            }
        }
        return line(message);
    }
}
