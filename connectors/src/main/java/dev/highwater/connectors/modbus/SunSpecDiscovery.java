package dev.highwater.connectors.modbus;

import dev.highwater.avro.RegisterTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Finds a meter in a SunSpec device: a marker, and then a chain of models that each start with an id and a length. */
final class SunSpecDiscovery {
    private static final List<Integer> BASES = List.of(40_000, 0, 50_000);
    private static final int MARKER = 0x53756E53; // "SunS"
    private static final int END = 0xFFFF;
    private static final int MOST_MODELS = 100;

    /** One link of the chain, with the address of its id. */
    record Model(int id, int address, int length) {
        boolean isMeter() {
            return (id >= 201 && id <= 204) || isFloat();
        }

        boolean isFloat() {
            return id >= 211 && id <= 214;
        }

        /** Single phase, split phase, wye and delta. */
        int lines() {
            return Math.min(3, id % 10);
        }
    }

    private SunSpecDiscovery() {}

    /** The device's meter of this number, counted from 1. */
    static Model findMeter(MeterLink link, int number) throws IOException, InterruptedException {
        List<Integer> ids = new ArrayList<>();
        int meters = 0;
        int address = base(link) + 2;
        String ending = "";
        try {
            while (ids.size() < MOST_MODELS) {
                ByteBuffer header = link.read(RegisterTable.HOLDING, address, 2);
                Model model = new Model(header.getChar(0), address, header.getChar(2));
                if (model.id() == END || model.id() == 0) {
                    break;
                }
                if (model.isMeter() && ++meters == number) {
                    return model;
                }
                ids.add(model.id());
                address += 2 + model.length();
            }
        } catch (MeterLink.Unanswered e) {
            ending = "; then " + e.getMessage();
        }
        throw new IOException(
                "the device has %d SunSpec meter(s) among its models %s, and sunSpecMeter is %d; a meter may have a unitId of its own%s"
                        .formatted(meters, ids, number, ending));
    }

    private static int base(MeterLink link) throws IOException, InterruptedException {
        List<String> troubles = new ArrayList<>();
        for (int base : BASES) {
            try {
                if (link.read(RegisterTable.HOLDING, base, 2).getInt() == MARKER) {
                    return base;
                }
            } catch (MeterLink.Unanswered e) {
                // Devices refuse an address that they lack, or ignore the request, or hang up.
                troubles.add(" (" + e.getMessage() + ")");
            }
        }
        throw new IOException("there is no SunSpec marker at %s; check unitId, or give the meter's registers%s"
                .formatted(BASES, troubles.isEmpty() ? "" : troubles.get(0)));
    }
}
