package dev.highwater.optimizer.evidence;

import java.time.Duration;
import java.time.Instant;

/** What a connector drew until a moment ago, which a lagging meter may yet report. */
public record FormerDraw(double kw, Instant until) {
    /** A meter is taken to be at most a minute behind, and a car to need some seconds more to follow its pilot. */
    public static final Duration KEPT = Duration.ofSeconds(75);
}
