package dev.highwater.schemas.serde;

import dev.highwater.schemas.client.Cluster;
import dev.highwater.schemas.topic.Topic;
import dev.highwater.schemas.topic.Topics;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.avro.specific.SpecificRecord;

/** A Jazzer target: any bytes either decode to a record that survives being written again, or are undecodable. */
public final class WireFormatFuzzer {
    private static final Cluster CLUSTER = Cluster.offline();

    private WireFormatFuzzer() {}

    /** Loads the classes, whose instrumenting Jazzer would otherwise take for a hang on the first input. */
    public static void fuzzerInitialize() {
        for (int topic = 0; topic < Topics.ALL.size(); topic++) {
            fuzzerTestOneInput(new byte[] {(byte) topic, 0});
        }
    }

    /** The first byte picks the topic, and the rest follows a valid header. */
    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length > 0) {
            Topic<?> topic = Topics.ALL.get(Byte.toUnsignedInt(input[0]) % Topics.ALL.size());
            AvroSerde<?> serde = CLUSTER.serde(topic);
            check(serde, input);
            check(
                    serde,
                    ByteBuffer.allocate(4 + input.length)
                            .put((byte) 0)
                            .putInt(serde.schemaId())
                            .put(input, 1, input.length - 1)
                            .array());
        }
    }

    private static <V extends SpecificRecord> void check(AvroSerde<V> serde, byte[] bytes) {
        V value;
        try {
            value = serde.decode(bytes);
        } catch (UndecodableRecordException expected) {
            return;
        }
        byte[] again = serde.encode(value);
        if (!Arrays.equals(again, serde.encode(serde.decode(again)))
                || AvroJson.toTree(value).isEmpty()) {
            throw new AssertionError("changed by being written and read: " + value);
        }
    }
}
