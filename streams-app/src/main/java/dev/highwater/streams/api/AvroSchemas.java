package dev.highwater.streams.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.avro.Schema;

/** Describes Avro records in JSON Schema, as {@code AvroJson} writes them, so that each field is documented once. */
final class AvroSchemas {
    private final ObjectNode components;

    /** Adds to {@code components}, an OpenAPI document's {@code components.schemas}. */
    AvroSchemas(ObjectNode components) {
        this.components = components;
    }

    /** Named types go into the components, and are referred to. */
    ObjectNode describe(Schema schema) {
        ObjectNode node = components.objectNode();
        if (schema.getLogicalType() != null) {
            return node.put("type", "string")
                    .put("format", schema.getLogicalType().getName().equals("date") ? "date" : "date-time");
        }
        return switch (schema.getType()) {
            case RECORD, ENUM -> node.put("$ref", "#/components/schemas/" + define(schema));
            case ARRAY -> node.put("type", "array").set("items", describe(schema.getElementType()));
            case MAP -> node.put("type", "object").set("additionalProperties", describe(schema.getValueType()));
            case UNION -> {
                schema.getTypes().forEach(type -> node.withArray("anyOf").add(describe(type)));
                yield node;
            }
            case STRING, BYTES, FIXED -> node.put("type", "string");
            case INT -> node.put("type", "integer").put("format", "int32");
            case LONG -> node.put("type", "integer").put("format", "int64");
            case FLOAT, DOUBLE -> node.put("type", "number").put("format", "double");
            case BOOLEAN -> node.put("type", "boolean");
            case NULL -> node.put("type", "null");
        };
    }

    private String define(Schema named) {
        if (!components.has(named.getName())) {
            ObjectNode node = components.putObject(named.getName()).put("description", named.getDoc());
            if (named.getType() == Schema.Type.ENUM) {
                named.getEnumSymbols().forEach(node.put("type", "string").putArray("enum")::add);
            } else {
                ArrayNode required = node.put("type", "object").putArray("required");
                ObjectNode properties = node.putObject("properties");
                for (Schema.Field field : named.getFields()) {
                    required.add(field.name());
                    properties.set(field.name(), describe(field.schema()).put("description", field.doc()));
                }
            }
        }
        return named.getName();
    }
}
