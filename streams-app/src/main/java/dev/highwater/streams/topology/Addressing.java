package dev.highwater.streams.topology;

import dev.highwater.optimizer.event.DrSignal;
import dev.highwater.optimizer.event.Prices;
import dev.highwater.optimizer.event.SiteEvent;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tells each site the DR signals and prices that are meant for it, and takes back those that no longer are. */
record Addressing(Bulletins bulletins) {
    /** Has a site observe an event. */
    interface Post {
        /** Returns why the event was of no use, or null. */
        @Nullable
        String send(HostedSite site, SiteEvent event);
    }

    @Nullable
    String toSite(HostedSite site, SiteEvent event, Instant arrival, Post post) {
        if (event instanceof DrSignal signal) {
            Envelope.Signal latest = bulletins.latest(signal.id());
            boolean outdated =
                    latest != null && !latest.equals(new Envelope.Signal(signal, new Audience(site.id(), false)));
            return outdated ? null : post.send(site, issue(site, signal, signal.issuedAt(), false));
        }
        if (event instanceof Prices prices) {
            bulletins.post(prices, new Audience(site.id(), false), arrival);
        }
        return post.send(site, event);
    }

    @Nullable
    String signal(Envelope.Signal version, List<HostedSite> sites, Post post) {
        Envelope.Signal known = bulletins.latest(version.signal().id());
        if (known != null && !Bulletins.replaces(version, known)) {
            return null;
        }
        bulletins.post(version, known);
        Instant issuedAt = version.signal().issuedAt();
        return toEach(sites, post, site -> {
            if (version.audience().includes(site)) {
                return version.audience().group() ? issue(site, version.signal(), issuedAt, false) : null;
            }
            return known != null && known.audience().includes(site)
                    ? issue(site, known.signal(), issuedAt, true)
                    : null;
        });
    }

    @Nullable
    String prices(Envelope.GroupPrices published, Instant arrival, List<HostedSite> sites, Post post) {
        Audience group = new Audience(published.group(), true);
        bulletins.post(published.prices(), group, arrival);
        return toEach(sites, post, site -> group.includes(site) ? published.prices() : null);
    }

    /** Where spans overlap, the site's own prices end up on top of its groups'. */
    void regroup(HostedSite site, List<String> formerGroups, Post post) {
        List<String> groups = site.profile().groups();
        if (groups.equals(formerGroups)) {
            return;
        }
        List<SiteEvent> events = new ArrayList<>();
        for (String name :
                formerGroups.stream().filter(name -> !groups.contains(name)).toList()) {
            Audience left = new Audience(name, true);
            bulletins.signalsOf(left).forEach(signal -> events.add(issue(site, signal, signal.issuedAt(), true)));
            events.add(new Prices(
                    List.of(),
                    bulletins.pricesOf(left).stream()
                            .map(interval -> new Prices.Span(interval.start(), interval.end()))
                            .toList()));
        }
        for (String name : groups) {
            Audience group = new Audience(name, true);
            if (!formerGroups.contains(name)) {
                bulletins.signalsOf(group).forEach(signal -> events.add(issue(site, signal, signal.issuedAt(), false)));
            }
            events.add(Prices.of(bulletins.pricesOf(group)));
        }
        events.add(Prices.of(bulletins.pricesOf(new Audience(site.id(), false))));
        events.stream().filter(event -> !event.equals(Prices.of(List.of()))).forEach(event -> post.send(site, event));
    }

    /** Returns the first site's trouble, if any has one; the others get the event all the same. */
    private static @Nullable String toEach(
            List<HostedSite> sites, Post post, Function<HostedSite, @Nullable SiteEvent> eventFor) {
        String first = null;
        for (HostedSite site : sites) {
            SiteEvent event = eventFor.apply(site);
            String trouble = event == null ? null : post.send(site, event);
            if (first == null && trouble != null) {
                first = "at site '%s': %s".formatted(site.id(), trouble);
            }
        }
        return first;
    }

    /**
     * Leaving a group cancels its signals at the site. Each change of groups makes later issues a microsecond newer, so
     * that joining again outranks that cancellation, yet never a sender's next version, which differs by milliseconds.
     */
    private static DrSignal issue(HostedSite site, DrSignal signal, Instant issuedAt, boolean withdrawn) {
        return new DrSignal(
                signal.id(),
                signal.kind(),
                signal.value(),
                signal.start(),
                signal.end(),
                issuedAt.plus(site.profile().regroupings(), ChronoUnit.MICROS),
                signal.cancelled() || withdrawn,
                signal.reason());
    }
}
