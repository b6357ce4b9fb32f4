package io.tapline.signal.internal.order;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.time.TimeRules;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * A thin sample of a sensor's past, as timestamps with hashes of their values. When timestamps step back, these tell a
 * resend, whose values match, from a clock that was reset.
 *
 * <p>It keeps the first sample, the last, and the latest four whose number is a multiple of each power of two. So a
 * resend from any sample meets a fingerprint within half of that sample's age, and n samples need 2·log₂ n of them.
 * A sensor without a rate must be small, and keeps only the latest two multiples of 8, 64, 512 and 4,096.
 */
final class Fingerprints {
    /** How records that go back over the past compare with it. */
    enum Match {
        UNKNOWN,
        SAME,
        DIFFERENT
    }

    private static final int FIRST = 0;
    private static final int LAST = 1;
    private static final int WIDEST_ORDER = 20;
    private static final int TAG_ORDER = 3;
    private static final int TAG_LEVELS = 4;
    private static final char EMPTY = 0;

    private final TimeRules rules;

    /** The closest fingerprints are 2^order samples apart; closer ones would lie within max-disorder. */
    private int order;

    private long samples;
    private long[] stamps = new long[2];
    private char[] hashes = new char[2];

    /** The slot {@link #LAST} changes with each record, and is filled from these when it is needed. */
    private long lastStamp;

    private double lastValue;

    Fingerprints(TimeRules rules) {
        this.rules = rules;
        order = rules.isEven()
                ? orderOf((long) (rules.maxDisorder() / rules.period() / 4))
                : rules.hasRate() ? 0 : TAG_ORDER;
    }

    private static int orderOf(long spacing) {
        return Math.min(WIDEST_ORDER, Long.SIZE - 1 - Long.numberOfLeadingZeros(Math.max(1, spacing)));
    }

    static char hash(double value) {
        return (char) Math.max(1, (Double.doubleToLongBits(value) * 0x9E3779B97F4A7C15L) >>> 48);
    }

    /** Notes the record's samples from {@code first} on. */
    void note(RecordBatch<?> records, int record, int first) {
        int count = records.count(record) - first;
        long spacing = 1L << Math.max(order, orderOf(count / 4));
        for (long number = (samples + spacing - 1) & -spacing; number < samples + count; number += spacing) {
            int index = first + (int) (number - samples);
            set(slotOf(number), rules.stamp(records.time(record), index), records.value(record, index));
        }
        samples += count;
        lastStamp = rules.stamp(records.time(record), first + count - 1);
        lastValue = records.value(record, first + count - 1);
    }

    /** Notes the records from one up to the other, which have one sample each. */
    void noteSingles(RecordBatch<?> records, int from, int to) {
        long spacing = 1L << order;
        for (long number = (samples + spacing - 1) & -spacing; number < samples + to - from; number += spacing) {
            int record = from + (int) (number - samples);
            set(slotOf(number), records.time(record), records.value(record, 0));
        }
        samples += to - from;
        lastStamp = records.time(to - 1);
        lastValue = records.value(to - 1, 0);
    }

    /** The odd multiples of each power of two take turns in two slots. */
    private int slotOf(long number) {
        if (!rules.hasRate() && number > 0) {
            int power = Math.min(TAG_LEVELS, Long.numberOfTrailingZeros(number) / TAG_ORDER);
            return 2 * power + (int) ((number >> (TAG_ORDER * power)) & 1);
        }
        int level = Math.min(WIDEST_ORDER, Long.numberOfTrailingZeros(number));
        return number == 0 ? FIRST : 2 + 2 * (level - order) + (int) ((number >> (level + 1)) & 1);
    }

    private void set(int slot, long stamp, double value) {
        if (slot >= stamps.length) {
            stamps = Arrays.copyOf(stamps, (slot | (rules.hasRate() ? 7 : 1)) + 1);
            hashes = Arrays.copyOf(hashes, stamps.length);
        }
        stamps[slot] = stamp;
        hashes[slot] = hash(value);
    }

    /** Forgets the samples after a stamp. */
    void forgetAfter(long stamp) {
        if (stamps[FIRST] > stamp) {
            clear();
        }
        for (int slot = 0; slot < stamps.length; slot++) {
            hashes[slot] = stamps[slot] > stamp ? EMPTY : hashes[slot];
        }
        // The value at that stamp is not known any more, so the last fingerprint moves to where no resend meets it.
        lastStamp = stamp + 1;
    }

    void clear() {
        samples = 0;
        Arrays.fill(hashes, EMPTY);
    }

    /**
     * Whether it is worth waiting for a fingerprint: a sensor that has stepped back to this timestamp meets one before
     * it has made up half of its step.
     */
    boolean awaits(long stamp) {
        return samples > 0 && TimeRules.between(stamp, stamps[FIRST]) <= TimeRules.between(stamps[FIRST], lastStamp);
    }

    /** Whether a stamp lies between the first sample's and the last's. */
    boolean covers(long stamp) {
        return samples > 0 && stamp >= stamps[FIRST] && !isAfterLast(stamp);
    }

    boolean isAfterLast(long stamp) {
        return samples == 0 || sinceLast(stamp) > reach();
    }

    boolean isNearLast(long stamp) {
        return samples > 0 && rules.areNear(lastStamp, stamp);
    }

    double sinceLast(long stamp) {
        return TimeRules.between(lastStamp, stamp);
    }

    /** Whether any fingerprint lies after one timestamp and up to another. */
    boolean anyBetween(long after, long upTo) {
        for (int slot = 0; slot < stamps.length; slot++) {
            if (hashes[slot] != EMPTY && stamps[slot] > after && stamps[slot] <= upTo) {
                return true;
            }
        }
        return false;
    }

    /**
     * Compares records with the fingerprints up to a timestamp. One difference proves that they are no resend, while a
     * match may be chance, as in a constant signal.
     */
    Match compare(RecordBatch<?> records, long upTo) {
        if (samples > 0) {
            set(LAST, lastStamp, lastValue);
        }
        Match match = Match.UNKNOWN;
        for (int slot = 0; slot < stamps.length && match != Match.DIFFERENT; slot++) {
            if (hashes[slot] != EMPTY && stamps[slot] <= upTo) {
                Match one = compare(records, stamps[slot], hashes[slot]);
                match = one == Match.UNKNOWN ? match : one;
            }
        }
        return match;
    }

    private Match compare(RecordBatch<?> records, long stamp, char hash) {
        int last = records.size() - 1;
        boolean isInside = stamp > records.time(0) && stamp < rules.stamp(records.time(last), records.count(last) - 1);
        boolean isContested = false;
        for (int record = 0; record <= last; record++) {
            long index = Math.round(TimeRules.between(records.time(record), stamp) / rules.period());
            int nearest = (int) Math.max(0, Math.min(index, records.count(record) - 1));
            if (Math.abs(TimeRules.between(rules.stamp(records.time(record), nearest), stamp)) <= reach()) {
                if (hash(records.value(record, nearest)) == hash) {
                    return Match.SAME;
                }
                // Where several samples share a stamp, the records may begin or end among them.
                isContested |= isInside || !rules.sharesStamps();
            }
        }
        return isContested ? Match.DIFFERENT : Match.UNKNOWN;
    }

    private double reach() {
        return rules.isEven() ? rules.period() / 2 : 0;
    }

    long heapBytes() {
        return 96 + 10L * stamps.length;
    }

    void write(DataOutput out) throws IOException {
        StateIo.writeNumber(out, samples);
        out.writeByte(order);
        out.writeLong(lastStamp);
        out.writeDouble(lastValue);
        int slots = stamps.length;
        while (slots > 2 && hashes[slots - 1] == EMPTY) {
            slots--;
        }
        out.writeByte(slots);
        for (int slot = 0; slot < slots; slot++) {
            out.writeChar(hashes[slot]);
            if (hashes[slot] != EMPTY) {
                StateIo.writeNumber(out, lastStamp - stamps[slot]);
            }
        }
    }

    void read(DataInput in) throws IOException {
        samples = StateIo.readNumber(in);
        order = in.readByte();
        lastStamp = in.readLong();
        lastValue = in.readDouble();
        stamps = new long[in.readByte()];
        hashes = new char[stamps.length];
        for (int slot = 0; slot < stamps.length; slot++) {
            hashes[slot] = in.readChar();
            stamps[slot] = hashes[slot] == EMPTY ? 0 : lastStamp - StateIo.readNumber(in);
        }
    }
}
