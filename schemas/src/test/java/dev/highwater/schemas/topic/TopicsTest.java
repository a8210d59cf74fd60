package dev.highwater.schemas.topic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.highwater.avro.DemandPeak;
import dev.highwater.avro.Prices;
import java.lang.reflect.Field;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class TopicsTest {
    @Test
    void shouldListEveryTopicThatItDeclares() throws IllegalAccessException {
        for (Field field : Topics.class.getFields()) {
            if (field.get(null) instanceof Topic<?> topic) {
                assertThat(Topics.named(topic.name())).containsSame(topic);
            }
        }
    }

    @Test
    void shouldAgreeWithWhatEachSchemaSaysOfItsTopic() {
        assertThat(Topics.ALL).allSatisfy(topic -> {
            String doc = topic.schema().getDoc();
            assertThat(doc).startsWith("Topic " + topic.name() + ",");
            assertThat(doc.contains(", compacted,")).isEqualTo(topic.retention() instanceof Retention.Compacted);
        });
    }

    @Test
    void shouldKeyAPeakBySitePeriodAndCharge() {
        DemandPeak peak = new DemandPeak();
        peak.setSiteId("office");
        peak.setPeriodStart(Instant.parse("2019-06-01T07:00:00Z"));
        peak.setChargeId("tou-1");

        assertThat(Topics.DEMAND_PEAKS.keyOf(peak)).isEqualTo("office/2019-06-01T07:00:00Z/tou-1");
    }

    @Test
    void shouldKeyPricesByWhomTheyAddress() {
        Prices.Builder prices = Prices.newBuilder().setIntervals(List.of());

        assertThat(Topics.PRICES.keyOf(prices.setGroup("west").build())).isEqualTo("west");
        assertThat(Topics.PRICES.keyOf(prices.setGroup(null).setSiteId("a").build()))
                .isEqualTo("a");
    }
}
