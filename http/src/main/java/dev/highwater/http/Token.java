package dev.highwater.http;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.regex.Pattern;

/** A bearer token that never prints itself and is compared in constant time. */
public final class Token {
    private static final Pattern USABLE = Pattern.compile("[!-~]{16,512}");

    private final byte[] secret;

    private Token(byte[] secret) {
        this.secret = secret;
    }

    /** Drops white space around the text, such as the last line break of a secret's file. */
    public static Token of(String text) {
        String token = text.strip();
        if (!USABLE.matcher(token).matches()) {
            throw new IllegalArgumentException("an HTTP token must have 16 to 512 ASCII characters and no spaces;"
                    + " `openssl rand -hex 24` makes one");
        }
        return new Token(token.getBytes(StandardCharsets.UTF_8));
    }

    boolean matches(String offered) {
        // isEqual's time depends only on the length of its first argument, which the caller knows already.
        return MessageDigest.isEqual(offered.getBytes(StandardCharsets.UTF_8), secret);
    }

    boolean sameAs(Token other) {
        return MessageDigest.isEqual(secret, other.secret);
    }

    @Override
    public String toString() {
        return "(hidden)";
    }
}
