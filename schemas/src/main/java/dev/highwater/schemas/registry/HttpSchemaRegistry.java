package dev.highwater.schemas.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.highwater.schemas.registry.RegistryHttp.Answer;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** Speaks the Confluent Schema Registry's REST API. Ids never change, so every answer is asked for once. */
public final class HttpSchemaRegistry implements SchemaRegistry {
    private static final Set<Integer> NOT_FOUND_CODES = Set.of(40401, 40402, 40403);

    private record Registration(String subject, Schema schema) {}

    private final RegistryHttp http;
    private final boolean autoRegister;
    private final Map<Registration, Integer> ids = new ConcurrentHashMap<>();
    private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();

    public HttpSchemaRegistry(RegistrySettings settings) {
        http = new RegistryHttp(settings);
        autoRegister = settings.autoRegister();
    }

    // No computeIfAbsent here or below: it would hold a lock across the network call.
    @Override
    public int idOf(String subject, Schema schema) {
        Registration registration = new Registration(subject, schema);
        Integer id = ids.get(registration);
        if (id == null) {
            id = fetchId(subject, schema);
            ids.put(registration, id);
            schemas.putIfAbsent(id, schema);
        }
        return id;
    }

    @Override
    public Schema schemaOf(int id) {
        Schema schema = schemas.get(id);
        if (schema == null) {
            Schema.Parser parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
            schema = fetchSchema(id, "/schemas/ids/" + id, parser, new HashSet<>());
            schemas.put(id, schema);
        }
        return schema;
    }

    @Override
    public void ping() {
        Answer answer = http.getOnce("/schemas/types");
        if (!answer.ok() || !answer.body().isArray()) {
            throw notARegistry(answer);
        }
    }

    private int fetchId(String subject, Schema schema) {
        JsonNode request = JsonNodeFactory.instance.objectNode().put("schema", schema.toString());
        Answer answer = http.post(subjectPath(subject) + (autoRegister ? "/versions" : ""), request);
        if (answer.ok() && answer.body().path("id").isInt()) {
            return answer.body().path("id").asInt();
        }
        if (NOT_FOUND_CODES.contains(answer.errorCode())) {
            throw new SchemaRefusedException("this version of " + schema.getName() + " is not registered under "
                    + subject + " and auto.register.schemas is false; register it with 'highwater topics create'");
        }
        if (answer.status() == 409 || answer.status() == 422) {
            throw new SchemaRefusedException(
                    "the Schema Registry refused " + schema.getName() + " under " + subject + ": " + answer.describe());
        }
        throw notARegistry(answer);
    }

    /** Parses the schemas that this one refers to first, so that the parser knows their names. */
    private Schema fetchSchema(int id, String path, Schema.Parser parser, Set<String> seen) {
        Answer answer = http.get(path);
        if (NOT_FOUND_CODES.contains(answer.errorCode())) {
            throw new UnknownSchemaException("the registry has no schema with id " + id);
        }
        JsonNode body = answer.body();
        if (!answer.ok() || !body.path("schema").isTextual()) {
            throw notARegistry(answer);
        }
        String type = body.path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            throw new UnknownSchemaException("schema " + id + " is " + type + ", not Avro");
        }
        for (JsonNode reference : body.path("references")) {
            String referred = subjectPath(reference.path("subject").asText()) + "/versions/"
                    + reference.path("version").asInt();
            if (seen.add(referred)) {
                fetchSchema(id, referred, parser, seen);
            }
        }
        try {
            return parser.parse(body.path("schema").asText());
        } catch (RuntimeException e) {
            throw new UnknownSchemaException("schema " + id + " is not valid Avro: " + e.getMessage());
        }
    }

    private RegistryUnavailableException notARegistry(Answer answer) {
        return http.unavailable("its answer (" + answer.describe() + ") is not a registry's; check the address");
    }

    private static String subjectPath(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }
}
