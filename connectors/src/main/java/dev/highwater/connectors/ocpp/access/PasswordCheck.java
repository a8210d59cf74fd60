package dev.highwater.connectors.ocpp.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.highwater.connectors.ocpp.fleet.ChargerKey;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Checks HTTP Basic credentials off the network threads. Each charger gets only a few places in the queue, and one
 * that comes back with the password that let it in needs none.
 */
final class PasswordCheck {
    private static final int MAX_WAITING_PER_CHARGER = 4;
    private static final String SCHEME = "Basic ";

    private final Executor hashing;
    private final Map<ChargerKey, Integer> waiting = new ConcurrentHashMap<>();
    private final Map<ChargerKey, byte[]> admitted = new ConcurrentHashMap<>();

    PasswordCheck(Executor hashing) {
        this.hashing = hashing;
    }

    /** Empty when the credentials are right. */
    CompletableFuture<Optional<Refusal>> check(ChargerKey charger, String passwordHash, @Nullable String header) {
        PasswordHash hash = PasswordHash.parse(passwordHash).orElse(null);
        byte[] password = password(charger.chargerId(), header);
        if (hash == null || password.length == 0) {
            return refuse(hash == null ? Refusal.BAD_PASSWORD_HASH : Refusal.BAD_CREDENTIALS);
        }
        byte[] fingerprint = hash.fingerprint(password);
        if (MessageDigest.isEqual(fingerprint, admitted.get(charger))) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        if (waiting.merge(charger, 1, Integer::sum) > MAX_WAITING_PER_CHARGER) {
            leave(charger);
            return refuse(Refusal.TOO_OFTEN);
        }
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        // By the 1.6 standard a key is entered in hexadecimal and sent as the bytes that this spells.
                        boolean right = hash.matches(new String(password, UTF_8))
                                || hash.matches(HexFormat.of().formatHex(password));
                        if (right) {
                            admitted.put(charger, fingerprint);
                        }
                        return right ? Optional.empty() : Optional.of(Refusal.BAD_CREDENTIALS);
                    } finally {
                        leave(charger);
                    }
                },
                hashing);
    }

    private void leave(ChargerKey charger) {
        waiting.computeIfPresent(charger, (key, count) -> count > 1 ? Integer.valueOf(count - 1) : null);
    }

    /** Empty unless the header is well formed and names this charger, whose id may itself hold a colon. */
    private static byte[] password(String chargerId, @Nullable String header) {
        if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            return new byte[0];
        }
        byte[] credentials;
        try {
            credentials =
                    Base64.getDecoder().decode(header.substring(SCHEME.length()).strip());
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
        byte[] user = (chargerId + ":").getBytes(UTF_8);
        boolean named =
                credentials.length > user.length && Arrays.equals(credentials, 0, user.length, user, 0, user.length);
        return named ? Arrays.copyOfRange(credentials, user.length, credentials.length) : new byte[0];
    }

    private static CompletableFuture<Optional<Refusal>> refuse(Refusal refusal) {
        return CompletableFuture.completedFuture(Optional.of(refusal));
    }
}
