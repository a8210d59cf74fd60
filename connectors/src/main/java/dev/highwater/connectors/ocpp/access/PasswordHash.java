package dev.highwater.connectors.ocpp.access;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/**
 * A charger's password as a site file holds it: {@code pbkdf2-sha256:ITERATIONS:SALT:HASH}. The strength lies in the
 * password's length, not in the iterations, of which there are few because a whole fleet may reconnect at once.
 */
public final class PasswordHash {
    /** The least that OCPP allows. */
    public static final int MIN_PASSWORD_CHARS = 16;

    public static final int MAX_PASSWORD_CHARS = 128;

    private static final int ITERATIONS = 1000;
    private static final Pattern FORMAT =
            Pattern.compile("pbkdf2-sha256:([1-9]\\d{0,4}):((?:\\p{XDigit}{2}){8,64}):(\\p{XDigit}{64})");
    private static final HexFormat HEX = HexFormat.of();
    private static final SecureRandom RANDOM = new SecureRandom();

    private final int iterations;
    private final byte[] salt;
    private final byte[] hash;

    private PasswordHash(int iterations, byte[] salt, byte[] hash) {
        this.iterations = iterations;
        this.salt = salt;
        this.hash = hash;
    }

    public static PasswordHash of(String password) {
        if (password.length() < MIN_PASSWORD_CHARS || password.length() > MAX_PASSWORD_CHARS) {
            throw new IllegalArgumentException("the password has %d characters, but needs %d to %d"
                    .formatted(password.length(), MIN_PASSWORD_CHARS, MAX_PASSWORD_CHARS));
        }
        byte[] salt = randomBytes();
        return new PasswordHash(ITERATIONS, salt, derive(password, salt, ITERATIONS));
    }

    /** 32 hexadecimal digits, which suit both OCPP versions. */
    public static String randomPassword() {
        return HEX.formatHex(randomBytes());
    }

    static Optional<PasswordHash> parse(String text) {
        Matcher parts = FORMAT.matcher(text);
        return parts.matches()
                ? Optional.of(new PasswordHash(
                        Integer.parseInt(parts.group(1)), HEX.parseHex(parts.group(2)), HEX.parseHex(parts.group(3))))
                : Optional.empty();
    }

    boolean matches(String password) {
        return MessageDigest.isEqual(hash, derive(password, salt, iterations));
    }

    /** A quick digest of this hash with a password, for remembering in memory that the two matched. */
    byte[] fingerprint(byte[] password) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(hash);
            return digest.digest(password);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    public String text() {
        return "pbkdf2-sha256:" + iterations + ":" + HEX.formatHex(salt) + ":" + HEX.formatHex(hash);
    }

    private static byte[] randomBytes() {
        byte[] bytes = new byte[16];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    private static byte[] derive(String password, byte[] salt, int iterations) {
        try {
            return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(password.toCharArray(), salt, iterations, 256))
                    .getEncoded();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime has no PBKDF2", e);
        }
    }
}
