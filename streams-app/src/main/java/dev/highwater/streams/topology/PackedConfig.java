package dev.highwater.streams.topology;

import dev.highwater.avro.SiteConfig;
import dev.highwater.schemas.serde.AvroCodec;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** A site's configuration with the schema that wrote it, so that any release reads it without a registry. */
record PackedConfig(String schema, ByteBuffer bytes) {
    private static final AvroCodec<SiteConfig> CODEC = AvroCodec.of(SiteConfig.class);
    private static final String PRESENT_SCHEMA = SchemaNormalization.toParsingForm(CODEC.schema());
    private static final Map<String, AvroCodec.Reader<SiteConfig>> READERS = new ConcurrentHashMap<>();

    PackedConfig {
        // One copy for all sites.
        schema = schema.intern();
    }

    static PackedConfig of(SiteConfig config) {
        return new PackedConfig(PRESENT_SCHEMA, ByteBuffer.wrap(CODEC.encode(config)));
    }

    @SuppressWarnings("ByteBufferBackingArray") // the buffer always wraps a whole array
    SiteConfig unpack() {
        return READERS.computeIfAbsent(schema, text -> CODEC.readerOf(new Schema.Parser().parse(text)))
                .decode(bytes.array(), 0);
    }
}
