package dev.highwater.connectors.ocpp.profile;

import dev.highwater.connectors.ocpp.metrics.GatewayMeters;
import dev.highwater.connectors.ocpp.rpc.Caller;
import dev.highwater.connectors.ocpp.session.Station;

/** The way to one charger. */
record Line(
        Station station,
        Requests requests,
        Caller caller,
        GatewayMeters meters,
        Lessons lessons,
        Leftovers leftovers) {}
