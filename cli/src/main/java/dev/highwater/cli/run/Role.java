package dev.highwater.cli.run;

/**
 * One part of a running Highwater. It is a picocli mixin of {@link RunCommand}, and so holds its own options. A role
 * that lacks the options it needs does nothing, since all are on by default.
 */
public interface Role {

    /** What {@code --roles} calls it. */
    String name();

    /** True for a part of every process, which {@code --roles} does not offer. */
    default boolean alwaysOn() {
        return false;
    }

    /** Refuses bad options and taken ports with a {@code UsageException}, before anything slow has started. */
    default void check(NodeOptions options) {}

    /** Starts the role's work without waiting for it, and tells {@link Node#onStop} how to end it. */
    void start(Node node) throws Exception;
}
