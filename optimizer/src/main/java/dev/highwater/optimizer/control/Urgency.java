package dev.highwater.optimizer.control;

/** How soon an event calls for a decision. */
enum Urgency {
    NONE,
    /** Allocate, but no more often than every few seconds. */
    STEER,
    /** Allocate now. */
    ALLOCATE,
    /** Allocate now, and plan again. */
    REPLAN
}
