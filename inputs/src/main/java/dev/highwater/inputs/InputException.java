package dev.highwater.inputs;

import java.nio.file.Path;

/** A file cannot be used. The message is written for the user: where, what, and how to mend it. */
public final class InputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public InputException(Path file, String problem) {
        super(file + ": " + problem);
    }

    public InputException(Path file, long line, String problem) {
        this(file, "line " + line + ": " + problem);
    }
}
