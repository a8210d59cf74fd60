package dev.highwater.connectors.modbus;

import dev.highwater.avro.RegisterConfig;
import dev.highwater.avro.RegisterMapConfig;
import dev.highwater.connectors.meter.Sample;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A meter whose registers the site file lists. */
final class RegisterMap implements Layout {
    private final RegisterMapConfig map;
    private final List<RegisterConfig> byAddress;

    RegisterMap(RegisterMapConfig map) {
        this.map = map;
        byAddress = Stream.of(
                        map.getTotal(),
                        map.getSubtract(),
                        map.getLineAmps(),
                        map.getLinePower(),
                        map.getSolar(),
                        map.getVolts())
                .flatMap(List::stream)
                .sorted(Comparator.comparingInt(RegisterConfig::getAddress))
                .toList();
    }

    @Override
    public String unit() {
        return map.getUnit();
    }

    @Override
    public Values read(MeterLink link) throws IOException, InterruptedException {
        if (map.getTotal().isEmpty()) {
            throw new IllegalArgumentException("registers.total names no register");
        }
        Map<RegisterConfig, Double> values = fetch(link);
        return new Values(
                new Sample(
                        needed(map.getTotal(), values),
                        needed(map.getSubtract(), values),
                        needed(map.getLineAmps(), values),
                        optional(map.getLinePower(), values),
                        optional(map.getSolar(), values)),
                needed(map.getVolts(), values),
                Stream.concat(map.getTotal().stream(), map.getSubtract().stream())
                        .allMatch(register -> Layout.isBlank(values.getOrDefault(register, 0.0))));
    }

    /** The unscaled numbers. Neighbours come in one request. A gap is never bridged, since many meters refuse an address that they lack. */
    private Map<RegisterConfig, Double> fetch(MeterLink link) throws IOException, InterruptedException {
        Map<RegisterConfig, Double> values = new HashMap<>();
        for (int first = 0, next = 0; first < byAddress.size(); first = next) {
            int start = byAddress.get(first).getAddress();
            int end = start;
            while (next < byAddress.size()
                    && byAddress.get(next).getAddress() <= end
                    && end(byAddress.get(next)) - start <= MeterLink.MOST_REGISTERS_A_READ) {
                end = Math.max(end, end(byAddress.get(next++)));
            }
            ByteBuffer block = link.read(map.getTable(), start, end - start);
            for (RegisterConfig register : byAddress.subList(first, next)) {
                int offset = register.getAddress() - start;
                values.put(register, RegisterNumbers.decode(register.getType(), block, offset, map.getLowWordFirst()));
            }
        }
        return values;
    }

    private static int end(RegisterConfig register) {
        return register.getAddress() + RegisterNumbers.width(register.getType());
    }

    private static List<Double> needed(List<RegisterConfig> registers, Map<RegisterConfig, Double> values) {
        return registers.stream()
                .map(register -> {
                    double value = values.getOrDefault(register, Double.NaN);
                    if (!Double.isFinite(value)) {
                        throw new IllegalArgumentException("register %d holds no %s, or the mark for 'not available'"
                                .formatted(register.getAddress(), register.getType()));
                    }
                    return value * register.getScale();
                })
                .toList();
    }

    /** All of them or none. */
    private static List<Double> optional(List<RegisterConfig> registers, Map<RegisterConfig, Double> values) {
        List<Double> found = registers.stream()
                .map(register -> values.getOrDefault(register, Double.NaN) * register.getScale())
                .toList();
        return found.stream().allMatch(Double::isFinite) ? found : List.of();
    }
}
