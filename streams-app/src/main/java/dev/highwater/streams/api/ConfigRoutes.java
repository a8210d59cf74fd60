package dev.highwater.streams.api;

import static dev.highwater.streams.api.JsonAnswers.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.avro.SiteConfig;
import dev.highwater.http.Problem;
import dev.highwater.http.RequestBody;
import dev.highwater.inputs.InputException;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.schemas.client.Publisher;
import dev.highwater.schemas.serde.AvroJson;
import dev.highwater.schemas.topic.Topics;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads, replaces and removes a site's configuration. */
final class ConfigRoutes {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigRoutes.class);
    private static final String PATH = Api.SITE + "/config";
    private static final int MAX_BYTES = 1 << 20;
    private static final int KAFKA_TIMEOUT_SECONDS = 15;

    private final FleetFollower source;
    private final Publisher publisher;
    private final Supplier<Optional<String>> kafkaTrouble;

    record Receipt(String siteId, boolean applied, List<String> warnings) {}

    ConfigRoutes(FleetFollower source, Publisher publisher, Supplier<Optional<String>> kafkaTrouble) {
        this.source = source;
        this.publisher = publisher;
        this.kafkaTrouble = kafkaTrouble;
    }

    void addTo(JavalinConfig config) {
        config.routes.get(PATH, json(context -> withoutSecrets(source.site(context.pathParam("siteId")))));
        config.routes.put(PATH, json(this::put));
        config.routes.delete(PATH, this::delete);
    }

    private static JsonNode withoutSecrets(SiteConfig config) {
        ObjectNode tree = AvroJson.toTree(config);
        for (JsonNode charger : tree.findParents("passwordHash")) {
            ObjectNode fields = (ObjectNode) charger;
            fields.put("hasPassword", !fields.remove("passwordHash").isNull());
        }
        return tree;
    }

    private Receipt put(Context context) {
        String siteId = context.pathParam("siteId");
        boolean dryRun = isDryRun(context);
        SiteFile file = parse(RequestBody.read(context, MAX_BYTES));
        if (!file.config().getSiteId().equals(siteId)) {
            throw new Problem(
                    400,
                    "The site file's id is '%s', but the path names '%s'."
                            .formatted(file.config().getSiteId(), siteId));
        }
        if (!dryRun) {
            context.status(source.fleet().config(siteId).isPresent() ? 200 : 201);
            store(() -> publisher.publish(Topics.SITE_CONFIG, file.config()));
            LOG.info("Site {} was configured over HTTP from {}", siteId, context.ip());
        }
        return new Receipt(siteId, !dryRun, file.warnings());
    }

    private void delete(Context context) {
        if (!context.queryParamMap().isEmpty()) {
            throw new Problem(400, "This request takes no parameters, and has no dry run.");
        }
        String siteId = source.site(context.pathParam("siteId")).getSiteId();
        store(() -> publisher.remove(Topics.SITE_CONFIG, siteId));
        LOG.info("Site {} was removed over HTTP from {}", siteId, context.ip());
        context.status(204);
    }

    /** Strict, since a misspelt dry run would be a real one. */
    private static boolean isDryRun(Context context) {
        String query = Objects.requireNonNullElse(context.queryString(), "");
        if (!query.matches("(dryRun=(true|false))?")) {
            throw new Problem(400, "The only parameter is dryRun=true or dryRun=false.");
        }
        return query.endsWith("true");
    }

    private static SiteFile parse(byte[] body) {
        try {
            return SiteFile.parseAlone(body, "site file");
        } catch (InputException e) {
            throw new Problem(400, String.valueOf(e.getMessage()));
        }
    }

    /** Returns once this replica has read the change back, so that the caller's next request sees it. */
    private void store(Supplier<CompletableFuture<?>> write) {
        kafkaTrouble.get().ifPresent(trouble -> {
            throw unconfirmed(trouble);
        });
        try {
            write.get().thenCompose(stored -> source.syncConfigs()).get(KAFKA_TIMEOUT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw unconfirmed(
                    String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()));
        } catch (TimeoutException e) {
            throw unconfirmed("no answer within " + KAFKA_TIMEOUT_SECONDS + " s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unconfirmed("the server is stopping");
        }
    }

    private static Problem unconfirmed(String why) {
        return new Problem(503, "Kafka has not confirmed this, so send it again: " + why);
    }
}
