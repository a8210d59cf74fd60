package dev.highwater.streams.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.highwater.schemas.topic.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;

/** One OpenAPI document: this module's routes, the ingest routes, and the Avro records that they carry. */
final class OpenApiDocument {
    private OpenApiDocument() {}

    static ObjectNode build() {
        try (InputStream own = OpenApiDocument.class.getResourceAsStream("/openapi/api.yaml");
                InputStream ingest = OpenApiDocument.class.getResourceAsStream("/openapi/ingest.json")) {
            ObjectNode document = JsonAnswers.MAPPER.valueToTree(new Yaml().<Object>load(own));
            // The connectors' module, which this one cannot depend on, brings it.
            if (ingest != null) {
                ObjectNode fragment = (ObjectNode) JsonAnswers.MAPPER.readTree(ingest);
                merge(document, fragment.retain("paths", "components"), 3);
            }
            addRecords(document.withObject("/components/schemas"));
            return document;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Three levels down lie whole operations and schemas, of which only one side may have each. */
    private static void merge(ObjectNode into, JsonNode from, int levels) {
        for (Map.Entry<String, JsonNode> entry : from.properties()) {
            JsonNode present = into.get(entry.getKey());
            if (present == null) {
                into.set(entry.getKey(), entry.getValue());
            } else if (levels > 1 && present instanceof ObjectNode nested) {
                merge(nested, entry.getValue(), levels - 1);
            } else {
                throw new IllegalStateException("two OpenAPI files define " + entry.getKey());
            }
        }
    }

    private static void addRecords(ObjectNode schemas) {
        AvroSchemas records = new AvroSchemas(schemas);
        records.describe(Topics.LOT_SNAPSHOTS.schema());
        records.describe(Topics.SITE_CONFIG.schema());
        ObjectNode charger = schemas.withObject("/ChargerConfig");
        ObjectNode properties = charger.withObject("/properties");
        properties.remove("passwordHash");
        properties
                .putObject("hasPassword")
                .put("type", "boolean")
                .put("description", "True when it has an OCPP password. The hash is never shown.");
        properties.fieldNames().forEachRemaining(charger.putArray("required")::add);
    }
}
