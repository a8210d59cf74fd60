package dev.highwater.streams.api;

/** How much a site needs an operator, the most urgent first. */
public enum Condition {
    /** A limit is broken, or the site is not being controlled. */
    CRITICAL,
    /** Its latest snapshot is too old to rely on. */
    STALE,
    /** It is configured, but no controller has described it yet. */
    NO_DATA,
    /** It has an alert that control works around. */
    WARNING,
    OK
}
