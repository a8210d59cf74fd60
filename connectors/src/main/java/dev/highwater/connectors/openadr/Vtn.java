package dev.highwater.connectors.openadr;

import com.fasterxml.jackson.databind.JsonNode;
import dev.highwater.connectors.bridge.ForeignText;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A utility's server whose version and token address are known. */
final class Vtn {
    static final int PAGE_SIZE = 50;
    static final int MAX_OBJECTS = 20_000;

    private final JsonCalls calls;
    private final String base;
    private final OpenAdrVersion version;
    private final @Nullable AccessTokens tokens;

    private Vtn(JsonCalls calls, String base, OpenAdrVersion version, @Nullable AccessTokens tokens) {
        this.calls = calls;
        this.base = base;
        this.version = version;
        this.tokens = tokens;
    }

    /** Asks the server whatever the settings leave open. Only 3.1 has {@code /auth/server}. */
    static Vtn discover(JsonCalls calls, VenSettings settings, InstantSource clock)
            throws VtnException, InterruptedException {
        String base = settings.url().toString().replaceFirst("/+$", "");
        VenSettings.Credentials credentials = settings.credentials();
        OpenAdrVersion version = settings.version();
        boolean needsTokenUrl = credentials != null && credentials.tokenUrl() == null;
        String advertised = "";
        if (version == null || (version == OpenAdrVersion.V3_1 && needsTokenUrl)) {
            advertised = advertisedTokenUrl(calls, base);
        }
        if (version == null) {
            version = advertised.isEmpty() ? OpenAdrVersion.V3_0 : OpenAdrVersion.V3_1;
        }
        if (credentials == null) {
            return new Vtn(calls, base, version, null);
        }
        URI tokenUrl = credentials.tokenUrl();
        if (tokenUrl == null) {
            tokenUrl = advertised.isEmpty() ? URI.create(base + "/auth/token") : checked(base, advertised);
        }
        return new Vtn(calls, base, version, new AccessTokens(calls, credentials, tokenUrl, clock));
    }

    private static String advertisedTokenUrl(JsonCalls calls, String base) throws VtnException, InterruptedException {
        try {
            return EventParser.text(
                    calls.call(HttpRequest.newBuilder(URI.create(base + "/auth/server")), List.of()), "tokenURL");
        } catch (VtnException e) {
            if (e.isRefusal() || e.status() == 401) {
                return "";
            }
            throw e;
        }
    }

    private static URI checked(String base, String advertised) throws VtnException {
        try {
            URI server = URI.create(base + "/");
            URI tokenUrl = server.resolve(advertised);
            VenSettings.requireSafe("it", tokenUrl);
            if ("https".equalsIgnoreCase(server.getScheme()) && !"https".equalsIgnoreCase(tokenUrl.getScheme())) {
                throw new IllegalArgumentException("it must use https, as the server does");
            }
            return tokenUrl;
        } catch (IllegalArgumentException e) {
            throw new VtnException("the server's tokenURL is refused: " + ForeignText.cause(e));
        }
    }

    OpenAdrVersion version() {
        return version;
    }

    /**
     * Every page of a list, or an exception: never a part.
     *
     * @param filter query parameters, each followed by {@code &}
     */
    List<JsonNode> list(String path, String filter) throws VtnException, InterruptedException {
        List<JsonNode> all = new ArrayList<>();
        Set<JsonNode> pages = new HashSet<>();
        while (all.size() <= MAX_OBJECTS) {
            JsonNode page = get("%s?%sskip=%s&limit=%s".formatted(path, filter, all.size(), PAGE_SIZE));
            if (!page.isArray()) {
                throw new VtnException("GET %s did not answer with a JSON array".formatted(path));
            }
            if (!pages.add(page)) {
                throw new VtnException("GET %s ignores skip: it gave the same page twice".formatted(path));
            }
            page.forEach(all::add);
            if (page.size() < PAGE_SIZE) {
                return all;
            }
        }
        throw new VtnException("GET %s lists over %d objects".formatted(path, MAX_OBJECTS));
    }

    JsonNode get(String path) throws VtnException, InterruptedException {
        return call(HttpRequest.newBuilder(URI.create(base + path)));
    }

    void post(String path, JsonNode body) throws VtnException, InterruptedException {
        call(HttpRequest.newBuilder(URI.create(base + path))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.toString())));
    }

    private JsonNode call(HttpRequest.Builder request) throws VtnException, InterruptedException {
        if (tokens == null) {
            return calls.call(request, List.of());
        }
        try {
            return call(request, tokens.current());
        } catch (VtnException e) {
            if (e.status() != 401 && e.status() != 403) {
                throw e;
            }
            return call(request, tokens.renew());
        }
    }

    private JsonNode call(HttpRequest.Builder request, String token) throws VtnException, InterruptedException {
        return calls.call(request.setHeader("Authorization", "Bearer " + token), List.of(token));
    }
}
