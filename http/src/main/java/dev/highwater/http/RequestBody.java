package dev.highwater.http;

import io.javalin.http.Context;
import java.io.IOException;

/** Reads a request's body without ever holding more than a stated limit. */
public final class RequestBody {
    private RequestBody() {}

    /** Refuses with 413 past the limit, whether or not the request announced its length. */
    public static byte[] read(Context context, int maxBytes) {
        if (context.req().getContentLengthLong() <= maxBytes) {
            try {
                byte[] body = context.req().getInputStream().readNBytes(maxBytes + 1);
                if (body.length <= maxBytes) {
                    return body;
                }
            } catch (IOException e) {
                throw new Problem(400, "The body broke off before its end.");
            }
        }
        throw new Problem(413, "The body is over the limit of %d bytes.".formatted(maxBytes));
    }
}
