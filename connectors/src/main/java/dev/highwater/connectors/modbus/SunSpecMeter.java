package dev.highwater.connectors.modbus;

import dev.highwater.avro.RegisterTable;
import dev.highwater.connectors.meter.Sample;
import dev.highwater.connectors.modbus.SunSpecDiscovery.Model;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** SunSpec's meters: models 201 to 204 in integers with scale factors, and 211 to 214 in floats. */
final class SunSpecMeter implements Layout {
    private static final Logger LOG = LoggerFactory.getLogger(SunSpecMeter.class);
    private static final short NOT_IMPLEMENTED = (short) 0x8000;
    private static final int LARGEST_SCALE_FACTOR = 10;

    /**
     * A run of like points: the total and then phases A, B and C, for volts twice over. Offsets are in registers from
     * the model's id. In the integer models the run ends with its scale factor.
     */
    private enum Points {
        AMPS(2, 2, 4),
        VOLTS(7, 10, 8),
        WATTS(18, 28, 4);

        private final int integerOffset;
        private final int floatOffset;
        private final int count;

        Points(int integerOffset, int floatOffset, int count) {
            this.integerOffset = integerOffset;
            this.floatOffset = floatOffset;
            this.count = count;
        }

        int end(Model model) {
            return model.isFloat() ? floatOffset + 2 * count : integerOffset + count + 1;
        }

        /** NaN for each that is not implemented. */
        List<Double> in(Model model, ByteBuffer block) {
            return IntStream.range(0, count)
                    .mapToObj(point -> model.isFloat()
                            ? (double) block.getFloat(2 * (floatOffset + 2 * point))
                            : scaled(
                                    block.getShort(2 * (integerOffset + point)),
                                    block.getShort(2 * (integerOffset + count))))
                    .toList();
        }
    }

    private final String siteId;
    private final int number;
    private @Nullable Model model;
    private int linesSeen;

    SunSpecMeter(String siteId, int number) {
        this.siteId = siteId;
        this.number = number;
    }

    @Override
    public String unit() {
        return "W";
    }

    @Override
    public void prepare(MeterLink link) throws IOException, InterruptedException {
        locate(link);
    }

    private Model locate(MeterLink link) throws IOException, InterruptedException {
        Model found = model == null ? SunSpecDiscovery.findMeter(link, number) : model;
        if (model == null) {
            LOG.debug("The meter of site {} is SunSpec model {} at {}", siteId, found.id(), found.address());
        }
        model = found;
        return found;
    }

    @Override
    public Values read(MeterLink link) throws IOException, InterruptedException {
        Model found = locate(link);
        // Unless this read succeeds the meter is looked for again: a setting or an update may have moved it.
        model = null;
        // In one request, because a scale factor changes with its value.
        ByteBuffer block = link.read(RegisterTable.HOLDING, found.address(), Points.WATTS.end(found));
        if (block.getChar(0) != found.id() || block.getChar(2) + 2 < Points.WATTS.end(found)) {
            throw new IllegalArgumentException(
                    "register %d does not start a whole SunSpec model %d".formatted(found.address(), found.id()));
        }
        model = found;
        List<Double> watts = Points.WATTS.in(found, block);
        if (!Double.isFinite(watts.get(0))) {
            throw new IllegalArgumentException("the meter marks its power, or that power's scale, as not available");
        }
        return new Values(
                new Sample(
                        List.of(watts.get(0)),
                        List.of(),
                        lineAmps(found, Points.AMPS.in(found, block)),
                        lines(found, watts),
                        List.of()),
                Points.VOLTS.in(found, block).stream().filter(Double::isFinite).toList(),
                Layout.isBlank(found.isFloat() ? watts.get(0) : block.getShort(2 * Points.WATTS.integerOffset)));
    }

    /** A meter may have no currents. One that loses some would hide a loaded line. */
    private List<Double> lineAmps(Model found, List<Double> amps) {
        List<Double> lines = lines(found, amps);
        linesSeen = Math.max(linesSeen, (int) amps.subList(1, 1 + found.lines()).stream()
                .filter(Double::isFinite)
                .count());
        if (lines.size() < linesSeen) {
            throw new IllegalArgumentException(
                    "the meter marks the current on L%d as not available".formatted(lines.size() + 1));
        }
        return lines;
    }

    /** The phases up to the first that is not implemented. */
    private static List<Double> lines(Model found, List<Double> points) {
        return points.subList(1, 1 + found.lines()).stream()
                .takeWhile(Double::isFinite)
                .toList();
    }

    private static double scaled(short value, short scaleFactor) {
        if (value == NOT_IMPLEMENTED || Math.abs(scaleFactor) > LARGEST_SCALE_FACTOR) {
            return Double.NaN;
        }
        // Dividing keeps 1234 hundredths at 12.34.
        return scaleFactor < 0 ? value / Math.pow(10, -scaleFactor) : value * Math.pow(10, scaleFactor);
    }
}
