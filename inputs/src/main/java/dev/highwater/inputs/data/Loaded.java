package dev.highwater.inputs.data;

import java.util.List;

/** What a file held, in time order and never empty, and how it was read. */
public record Loaded<T>(List<T> rows, ReadReport report) {
    public Loaded {
        rows = List.copyOf(rows);
    }
}
