package dev.highwater.http;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers every failure with an RFC 9457 problem document. */
public final class Problems {
    public static final String MEDIA_TYPE = "application/problem+json";

    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);
    private static final String RETRY_AFTER_SECONDS = "5";

    private Problems() {}

    public static void install(JavalinConfig config) {
        config.http.prefer405over404 = true;
        config.routes.exception(Problem.class, (problem, context) -> send(context, problem.status(), problem.detail()));
        config.routes.exception(HttpResponseException.class, Problems::sendJavalinsRefusal);
        config.routes.exception(Exception.class, (failure, context) -> {
            LOG.error("{} {} failed", context.method(), context.path(), failure);
            send(context, 500, "The request failed inside Highwater; its log has the cause.");
        });
    }

    private static void sendJavalinsRefusal(HttpResponseException refusal, Context context) {
        if (refusal.getStatus() == 405) {
            String allowed = String.join(", ", refusal.getDetails().values());
            context.header("Allow", allowed);
            send(context, 405, "This path takes %s, not %s.".formatted(allowed, context.method()));
        } else {
            send(context, refusal.getStatus(), Objects.requireNonNullElse(refusal.getMessage(), ""));
        }
    }

    private static void send(Context context, int status, String detail) {
        if (status == 401) {
            context.header("WWW-Authenticate", "Bearer realm=\"highwater\"");
        } else if (status == 503) {
            context.header("Retry-After", RETRY_AFTER_SECONDS);
        }
        String document = JsonNodeFactory.instance
                .objectNode()
                .put("type", "about:blank")
                .put("title", HttpStatus.forStatus(status).getMessage())
                .put("status", status)
                .put("detail", detail)
                .put("instance", context.path())
                .toString();
        context.status(status).contentType(MEDIA_TYPE).result(document.getBytes(StandardCharsets.UTF_8));
    }
}
