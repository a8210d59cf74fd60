package dev.highwater.http;

import java.util.regex.Pattern;

/** Tells this machine's own names from others by their spelling: DNS can be made to say anything. */
public final class Loopback {
    private static final Pattern NAMES =
            Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[?(::1|0:0:0:0:0:0:0:1)]?", Pattern.CASE_INSENSITIVE);

    private Loopback() {}

    public static boolean isNamedBy(String host) {
        return NAMES.matcher(host).matches();
    }
}
