package dev.highwater.optimizer.allocate;

import dev.highwater.optimizer.grid.Bound;
import dev.highwater.optimizer.safety.Port;

/** The limit that the allocator wants for a port, and why it is not higher. */
public record Target(Port port, double amps, Bound bound) {}
