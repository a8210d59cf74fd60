package dev.highwater.optimizer.event;

/** Something that a site's controller is told. Each is the record of the same meaning in the Avro schemas. */
public sealed interface SiteEvent permits Telemetry, DriverRequest, MeterReading, DrSignal, Prices, Ack, History {}
