package dev.highwater.connectors.ocpp.access;

import dev.highwater.connectors.ocpp.fleet.ChargerKey;
import dev.highwater.connectors.ocpp.fleet.Fleet;
import dev.highwater.connectors.ocpp.fleet.Listing;
import dev.highwater.http.Loopback;
import io.github.bucket4j.Bucket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides whether a charger may connect, without blocking. */
public final class Admission {
    private static final int CONNECTS_AT_ONCE = 20;
    private static final long SITE_WAIT_SECONDS = 5;
    private static final Pattern WEB_ORIGIN = Pattern.compile("(?i)https?://(.*?)(:\\d+)?/?");

    private final Fleet fleet;
    private final boolean onLoopback;
    private final boolean allowAnonymous;
    private final PasswordCheck passwords;
    private final Map<ChargerKey, Bucket> connects = new ConcurrentHashMap<>();

    /** Who asks, by the address and headers of the request. */
    public record Knock(
            @Nullable String siteId,
            String chargerId,
            @Nullable String authorization,
            @Nullable String origin) {
        @Override
        public String toString() {
            return chargerId;
        }
    }

    /** The decision. */
    public sealed interface Verdict {}

    public record Admitted(Listing listing) implements Verdict {}

    public record Refused(Refusal reason) implements Verdict {}

    public Admission(Fleet fleet, boolean onLoopback, boolean allowAnonymous, Executor hashing) {
        this.fleet = fleet;
        this.onLoopback = onLoopback;
        this.allowAnonymous = allowAnonymous;
        this.passwords = new PasswordCheck(hashing);
    }

    public CompletableFuture<Verdict> decide(Knock knock) {
        if (!fleet.find(knock.siteId(), knock.chargerId()).isEmpty()) {
            return decideListed(knock);
        }
        // Its site may have been applied a moment ago.
        return fleet.syncSites()
                .orTimeout(SITE_WAIT_SECONDS, TimeUnit.SECONDS)
                .thenCompose(synced -> decideListed(knock))
                .exceptionally(failure -> new Refused(Refusal.NOT_READY));
    }

    private CompletableFuture<Verdict> decideListed(Knock knock) {
        List<Listing> found = fleet.find(knock.siteId(), knock.chargerId());
        if (found.size() != 1) {
            return CompletableFuture.completedFuture(
                    new Refused(found.isEmpty() ? Refusal.UNKNOWN_CHARGER : Refusal.AMBIGUOUS_CHARGER));
        }
        Listing listing = found.get(0);
        String hash = listing.config().getPasswordHash();
        if (hash == null) {
            return CompletableFuture.completedFuture(decideAnonymous(listing, knock.origin()));
        }
        return passwords
                .check(listing.key(), hash, knock.authorization())
                .thenApply(refusal -> refusal.isPresent() ? new Refused(refusal.get()) : pace(listing));
    }

    private Verdict decideAnonymous(Listing listing, @Nullable String origin) {
        if (!allowAnonymous && !onLoopback) {
            return new Refused(Refusal.NO_PASSWORD_SET);
        }
        // Any page in the operator's browser can open a socket to loopback.
        Matcher page = WEB_ORIGIN.matcher(origin == null ? "" : origin);
        boolean foreign = "null".equals(origin) || (page.matches() && !Loopback.isNamedBy(page.group(1)));
        return foreign && !allowAnonymous ? new Refused(Refusal.FOREIGN_ORIGIN) : pace(listing);
    }

    /** Only after the password, so that nobody else can use up a charger's allowance. */
    private Verdict pace(Listing listing) {
        Bucket allowance = connects.computeIfAbsent(
                listing.key(),
                key -> Bucket.builder()
                        .addLimit(limit -> limit.capacity(CONNECTS_AT_ONCE).refillGreedy(1, Duration.ofSeconds(1)))
                        .build());
        return allowance.tryConsume(1) ? new Admitted(listing) : new Refused(Refusal.TOO_OFTEN);
    }
}
