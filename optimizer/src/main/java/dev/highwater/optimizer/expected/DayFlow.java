package dev.highwater.optimizer.expected;

import java.util.Arrays;
import java.util.List;

/**
 * How much of one past day's demand fits under given caps: a maximum flow from stays to half hours. The day wraps
 * around, so that a night's charging meets the next morning's.
 */
final class DayFlow {
    static final int SLOTS = 48;
    static final double SLOT_HOURS = 0.5;
    private static final double TINY_KWH = 1e-6;

    /** A car's need, and the most that it can take in each slot from its first on. */
    static final class Stay {
        final int firstSlot;
        final double[] mostKwh;
        final double needKwh;

        Stay(double arrivalHour, double stayHours, double maxKw, double needKwh) {
            firstSlot = (int) (arrivalHour / SLOT_HOURS);
            double leaveHour = arrivalHour + stayHours;
            mostKwh = new double[Math.min(SLOTS, (int) Math.ceil(leaveHour / SLOT_HOURS) - firstSlot)];
            Arrays.setAll(
                    mostKwh,
                    k -> maxKw
                            * (Math.min(leaveHour, (firstSlot + k + 1) * SLOT_HOURS)
                                    - Math.max(arrivalHour, (firstSlot + k) * SLOT_HOURS)));
            this.needKwh = needKwh;
        }

        /** The index into {@code mostKwh} of a slot; past its end when the car is away. */
        int index(int slot) {
            return (slot - firstSlot + SLOTS) % SLOTS;
        }
    }

    private final List<Stay> stays;
    private final double[][] flowKwh;
    private final double[] unmetKwh;
    private final double[] spareKwh = new double[SLOTS];
    private final boolean[] open = new boolean[SLOTS];
    private final int[] reachedByStay = new int[SLOTS];
    private final int[] reachedBySlot;
    private double totalKwh;

    DayFlow(List<Stay> stays) {
        this.stays = stays;
        flowKwh = stays.stream().map(stay -> new double[stay.mostKwh.length]).toArray(double[][]::new);
        unmetKwh = stays.stream().mapToDouble(stay -> stay.needKwh).toArray();
        reachedBySlot = new int[stays.size()];
    }

    void open(int slot, double capKwh) {
        open[slot] = true;
        spareKwh[slot] = Math.max(0, capKwh);
    }

    /** The most energy that the slots opened so far can deliver. */
    double fill() {
        for (int i = 0; i < stays.size(); i++) {
            Stay stay = stays.get(i);
            for (int k = 0; k < stay.mostKwh.length && unmetKwh[i] > TINY_KWH; k++) {
                int slot = (stay.firstSlot + k) % SLOTS;
                reachedByStay[slot] = i;
                reachedBySlot[i] = -1;
                push(slot);
            }
        }
        for (int slot = findSpareSlot(); slot >= 0; slot = findSpareSlot()) {
            push(slot);
        }
        return totalKwh;
    }

    /** After {@link #fill}: true when more room in this slot would deliver more. */
    boolean binds(int slot) {
        return reachedByStay[slot] >= 0;
    }

    /** Searches from unmet stays, through full slots whose users could move, to a slot with room. */
    private int findSpareSlot() {
        Arrays.fill(reachedByStay, -1);
        int[] queue = new int[stays.size()];
        int queued = 0;
        for (int i = 0; i < stays.size(); i++) {
            reachedBySlot[i] = unmetKwh[i] > TINY_KWH ? -1 : Integer.MIN_VALUE;
            if (reachedBySlot[i] == -1) {
                queue[queued++] = i;
            }
        }
        for (int next = 0; next < queued; next++) {
            int i = queue[next];
            Stay stay = stays.get(i);
            for (int k = 0; k < stay.mostKwh.length; k++) {
                int slot = (stay.firstSlot + k) % SLOTS;
                if (!open[slot] || reachedByStay[slot] >= 0 || stay.mostKwh[k] - flowKwh[i][k] <= TINY_KWH) {
                    continue;
                }
                reachedByStay[slot] = i;
                if (spareKwh[slot] > TINY_KWH) {
                    return slot;
                }
                for (int j = 0; j < stays.size(); j++) {
                    int index = stays.get(j).index(slot);
                    if (reachedBySlot[j] == Integer.MIN_VALUE
                            && index < flowKwh[j].length
                            && flowKwh[j][index] > TINY_KWH) {
                        reachedBySlot[j] = slot;
                        queue[queued++] = j;
                    }
                }
            }
        }
        return -1;
    }

    /** Sends as much as fits along the path that reached a slot. */
    private void push(int lastSlot) {
        double kwh = spareKwh[lastSlot];
        for (int slot = lastSlot; slot >= 0; slot = reachedBySlot[reachedByStay[slot]]) {
            int i = reachedByStay[slot];
            Stay stay = stays.get(i);
            kwh = Math.min(kwh, stay.mostKwh[stay.index(slot)] - flowKwh[i][stay.index(slot)]);
            kwh = Math.min(kwh, reachedBySlot[i] < 0 ? unmetKwh[i] : flowKwh[i][stay.index(reachedBySlot[i])]);
        }
        for (int slot = lastSlot; slot >= 0; slot = reachedBySlot[reachedByStay[slot]]) {
            int i = reachedByStay[slot];
            flowKwh[i][stays.get(i).index(slot)] += kwh;
            if (reachedBySlot[i] < 0) {
                unmetKwh[i] -= kwh;
            } else {
                flowKwh[i][stays.get(i).index(reachedBySlot[i])] -= kwh;
            }
        }
        spareKwh[lastSlot] -= kwh;
        totalKwh += kwh;
    }
}
