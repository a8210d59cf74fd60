package dev.highwater.connectors.bridge;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.UUID;

/** A 64-bit digest that is the same in every process and release. It names things; it keeps no secrets. */
public final class Fingerprint {
    private Fingerprint() {}

    public static long of(Object... parts) {
        StringBuilder text = new StringBuilder();
        for (Object part : parts) {
            text.append(part.toString().length()).append(':').append(part);
        }
        UUID digest = UUID.nameUUIDFromBytes(text.toString().getBytes(StandardCharsets.UTF_8));
        return digest.getMostSignificantBits() ^ digest.getLeastSignificantBits();
    }

    public static String hex(Object... parts) {
        return HexFormat.of().toHexDigits(of(parts));
    }
}
