package dev.highwater.schemas.pseudonym;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Turns a driver's tag into a pseudonym by a keyed hash. Tags are short enough to try them all, so the key is what
 * protects them. Every process that sees tags needs the same key, or one driver becomes several. Thread-safe.
 */
public final class DriverPseudonyms {
    public static final int MIN_KEY_CHARS = 16;
    public static final String KEY_FILE = "driver-key";

    private static final String ALGORITHM = "HmacSHA256";
    private static final int PSEUDONYM_BYTES = 16;

    private final SecretKeySpec key;

    private DriverPseudonyms(String key) {
        this.key = new SecretKeySpec(key.getBytes(UTF_8), ALGORITHM);
    }

    /** Space around the key is not part of it. */
    public static DriverPseudonyms keyedBy(String key) {
        if (key.strip().length() < MIN_KEY_CHARS) {
            throw new IllegalArgumentException("the driver key needs at least " + MIN_KEY_CHARS + " characters");
        }
        return new DriverPseudonyms(key.strip());
    }

    /** Uses the key in the directory's {@value #KEY_FILE} file, which is made on first use for its owner alone. */
    public static DriverPseudonyms keptIn(Path dataDirectory) throws IOException {
        Path file = dataDirectory.resolve(KEY_FILE);
        if (Files.notExists(file)) {
            generate(Files.createDirectories(dataDirectory), file);
        }
        try {
            return keyedBy(Files.readString(file));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }

    /** 32 hexadecimal digits. As in OCPP, the tag's case does not matter. */
    public String of(String tag) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            byte[] hash = mac.doFinal(tag.strip().toUpperCase(Locale.ROOT).getBytes(UTF_8));
            return HexFormat.of().formatHex(hash, 0, PSEUDONYM_BYTES);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has " + ALGORITHM, e);
        }
    }

    private static void generate(Path directory, Path file) throws IOException {
        byte[] random = new byte[32];
        new SecureRandom().nextBytes(random);
        Path draft = Files.createTempFile(directory, KEY_FILE, ".tmp");
        try {
            Files.writeString(draft, HexFormat.of().formatHex(random) + "\n");
            Files.move(draft, file);
        } catch (FileAlreadyExistsException e) {
            // Another process was quicker, and its key is as good.
            Files.delete(draft);
        }
    }
}
