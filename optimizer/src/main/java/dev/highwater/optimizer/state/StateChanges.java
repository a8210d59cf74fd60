package dev.highwater.optimizer.state;

import java.util.List;

/** What to write to storage and what to delete from it. */
public record StateChanges(List<StatePart> written, List<StatePart> removed) {}
