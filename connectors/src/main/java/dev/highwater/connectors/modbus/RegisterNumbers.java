package dev.highwater.connectors.modbus;

import dev.highwater.avro.RegisterType;
import java.nio.ByteBuffer;

/** The numbers in Modbus registers. */
final class RegisterNumbers {
    private RegisterNumbers() {}

    /** How many registers a number takes. */
    static int width(RegisterType type) {
        return switch (type) {
            case INT16, UINT16 -> 1;
            case INT32, UINT32, FLOAT32 -> 2;
            case INT64, UINT64, FLOAT64 -> 4;
            case UNKNOWN -> throw new IllegalArgumentException("a register's type is unknown to this release");
        };
    }

    /** NaN at the far ends of an integer's range, which is how meters say that they have no value. */
    static double decode(RegisterType type, ByteBuffer block, int offset, boolean lowWordFirst) {
        int width = width(type);
        long bits = 0;
        for (int word = 0; word < width; word++) {
            bits = (bits << 16) | block.getChar(2 * (offset + (lowWordFirst ? width - 1 - word : word)));
        }
        int unusedBits = 64 - 16 * width;
        long allSet = -1L >>> unusedBits;
        return switch (type) {
            case INT16, INT32, INT64 ->
                bits == (allSet >>> 1) || bits == (allSet >>> 1) + 1
                        ? Double.NaN
                        : (double) ((bits << unusedBits) >> unusedBits);
            case UINT16, UINT32, UINT64 -> bits == allSet || bits < 0 ? Double.NaN : (double) bits;
            case FLOAT32 -> Float.intBitsToFloat((int) bits);
            case FLOAT64 -> Double.longBitsToDouble(bits);
            case UNKNOWN -> Double.NaN;
        };
    }
}
