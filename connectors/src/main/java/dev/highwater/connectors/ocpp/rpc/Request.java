package dev.highwater.connectors.ocpp.rpc;

import com.fasterxml.jackson.databind.JsonNode;

/** A call to make to a charger. */
public record Request(String action, JsonNode payload) {}
