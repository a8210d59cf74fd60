package dev.highwater.schemas.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How to reach a registry, read from properties named as Confluent's clients name them. Each may also be written with
 * {@code schema.registry.} in front, and the {@code ssl.*} ones must be.
 */
public final class RegistrySettings {
    private static final String PREFIX = "schema.registry.";
    private static final Set<String> BARE_NAMES = Set.of("auto.register.schemas", "max.retries", "retries.wait.ms");

    private final List<URI> urls = new ArrayList<>();
    private final Map<String, String> properties = new HashMap<>();
    private final boolean autoRegister;
    private final int retries;
    private final Duration retryWait;

    /**
     * @param urls one address, or several with commas between them that are tried in turn
     * @param clientProperties any properties; those that do not concern the registry are ignored
     * @throws IllegalArgumentException when an address or a property makes no sense
     */
    public RegistrySettings(String urls, Map<String, String> clientProperties) {
        clientProperties.forEach((name, value) -> {
            if (name.startsWith(PREFIX)) {
                properties.put(name.substring(PREFIX.length()), value);
            } else if (concernsRegistry(name)) {
                properties.putIfAbsent(name, value);
            }
        });
        Stream.of(urls.split(",", -1)).forEach(url -> addUrl(url.strip()));
        autoRegister = flag("auto.register.schemas");
        retries = count("max.retries", 3);
        retryWait = Duration.ofMillis(count("retries.wait.ms", 100));
    }

    /** Whether a property is meant for the registry rather than for Kafka. */
    public static boolean concernsRegistry(String name) {
        return name.startsWith(PREFIX)
                || name.startsWith("basic.auth.")
                || name.startsWith("bearer.auth.")
                || BARE_NAMES.contains(name);
    }

    /** The addresses, without credentials or a closing slash. */
    public List<URI> urls() {
        return List.copyOf(urls);
    }

    boolean autoRegister() {
        return autoRegister;
    }

    int retries() {
        return retries;
    }

    Duration retryWait() {
        return retryWait;
    }

    /** The headers that say who we are. */
    Map<String, String> authHeaders() {
        Map<String, String> headers = new HashMap<>();
        get("basic.auth.user.info")
                .map(userInfo -> Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8)))
                .ifPresent(encoded -> headers.put("Authorization", "Basic " + encoded));
        get("bearer.auth.token").ifPresent(token -> headers.put("Authorization", "Bearer " + token));
        get("bearer.auth.logical.cluster").ifPresent(id -> headers.put("target-sr-cluster", id));
        get("bearer.auth.identity.pool.id").ifPresent(id -> headers.put("Confluent-Identity-Pool-Id", id));
        return headers;
    }

    /** The {@code ssl.*} properties, which mean what they mean to Kafka's clients. */
    Map<String, String> tlsProperties() {
        Map<String, String> tls = new HashMap<>(properties);
        tls.keySet().removeIf(name -> !name.startsWith("ssl."));
        return tls;
    }

    private void addUrl(String text) {
        URI url;
        try {
            url = new URI(text);
        } catch (URISyntaxException e) {
            throw badUrl(text);
        }
        if (!("http".equals(url.getScheme()) || "https".equals(url.getScheme())) || url.getHost() == null) {
            throw badUrl(text);
        }
        if (url.getUserInfo() != null) {
            properties.putIfAbsent("basic.auth.user.info", url.getUserInfo());
        }
        urls.add(URI.create(withoutCredentials(text).replaceAll("/+$", "")));
    }

    private static IllegalArgumentException badUrl(String text) {
        return new IllegalArgumentException("the Schema Registry's address must look like http://HOST:PORT, not '"
                + withoutCredentials(text) + "'");
    }

    private static String withoutCredentials(String url) {
        return url.replaceFirst("^(\\w+://)?.*@", "$1");
    }

    private Optional<String> get(String name) {
        return Optional.ofNullable(properties.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    private boolean flag(String name) {
        String value = get(name).orElse("true");
        if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw new IllegalArgumentException(name + " must be true or false, not '" + value + "'");
        }
        return Boolean.parseBoolean(value);
    }

    private int count(String name, int otherwise) {
        String value = get(name).orElse(String.valueOf(otherwise));
        if (!value.matches("\\d{1,9}")) {
            throw new IllegalArgumentException(name + " must be a whole number from 0, not '" + value + "'");
        }
        return Integer.parseInt(value);
    }
}
