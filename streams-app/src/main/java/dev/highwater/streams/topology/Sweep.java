package dev.highwater.streams.topology;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Goes round a task's sites in short slices, each time on from where it stopped, so that none is starved. */
final class Sweep {
    private final List<HostedSite> sites;
    private int next;

    Sweep(List<HostedSite> sites) {
        this.sites = sites;
    }

    /** Works on sites that are due until the slice is over; on at least one, if any is. */
    void run(Duration slice, Predicate<HostedSite> due, Consumer<HostedSite> work) {
        long deadline = System.nanoTime() + slice.toNanos();
        for (int looked = 0; looked < sites.size(); looked++) {
            next = (next + 1) % sites.size();
            HostedSite site = sites.get(next);
            if (due.test(site)) {
                work.accept(site);
                if (System.nanoTime() - deadline > 0) {
                    return;
                }
            }
        }
    }
}
