package dev.highwater.benchmarks.fleet;

import dev.highwater.avro.ChargerTelemetry;
import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.topic.Topics;
import dev.highwater.streams.service.ControllerSettings;
import dev.highwater.streams.service.StreamsProperties;
import dev.highwater.streams.topology.ControlTopology;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** The yardstick: the same serde and settings, one repartition and one store write. */
final class BareTopology {
    private static final String STORE = "readings";

    private BareTopology() {}

    public static void main(String[] arguments) {
        Subject.Setup setup = Subject.Setup.of(arguments);
        Cluster cluster = setup.cluster();
        Serde<ChargerTelemetry> serde = cluster.serde(Topics.CHARGER_TELEMETRY);
        StreamsBuilder builder = new StreamsBuilder();
        builder.addStateStore(
                Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(STORE), Serdes.String(), serde));
        builder.stream(cluster.name(Topics.CHARGER_TELEMETRY), Consumed.with(Serdes.String(), serde))
                .selectKey((key, reading) -> reading.getSiteId())
                .repartition(Repartitioned.with(Serdes.String(), serde).withName(ControlTopology.SITE_EVENTS))
                .process(Keep::new, STORE);
        ControllerSettings settings = new ControllerSettings(setup.stateDir()).standbyReplicas(0);
        try (KafkaStreams streams = new KafkaStreams(builder.build(), StreamsProperties.of(cluster, settings, 1))) {
            streams.start();
            Subject.serve(request -> "{}");
        }
    }

    private static final class Keep extends ContextualProcessor<String, ChargerTelemetry, Void, Void> {
        private @Nullable KeyValueStore<String, ChargerTelemetry> store;

        @Override
        public void process(Record<String, ChargerTelemetry> record) {
            if (store == null) {
                store = context().getStateStore(STORE);
            }
            store.put(record.key() + "/" + record.value().getChargerId(), record.value());
        }
    }
}
