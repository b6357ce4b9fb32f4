package io.tapline.inspect.findings;

import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.time.TimeRules;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Duplicates, disorder and clock jumps in the order in which a sensor's records arrived.
 *
 * @param ordered the records without duplicates and stray stamps, sorted by time between rewinds of the clock
 * @param copies how many records were sent again
 * @param disorder how many records came after one with a later stamp
 * @param latenessNanos the furthest that such a record was behind
 * @param jumps how often the clock was set back, or a single stamp was far from its neighbours
 */
public record ArrivalFindings(RecordBatch<Origin> ordered, int copies, int disorder, double latenessNanos, int jumps) {
    private static final double LEAST_STRAY_NANOS = 60e9;
    private static final int LEAST_STRAY_STEPS = 1000;
    private static final int LEAST_REWIND = 8;
    private static final int LEAST_CHANGES = 4;

    static ArrivalFindings of(RecordBatch<Origin> records) {
        if (IntStream.range(1, records.size()).allMatch(i -> records.time(i) > records.time(i - 1))) {
            return new ArrivalFindings(records, 0, 0, 0, 0);
        }
        BitSet copies = copies(records);
        int[] own =
                IntStream.range(0, records.size()).filter(i -> !copies.get(i)).toArray();
        int[] kept = withoutStrays(records, own);
        long[] times = Arrays.stream(kept).mapToLong(records::time).toArray();
        RecordBatch<Origin> ordered = new RecordBatch<>();
        int disorder = 0;
        int jumps = own.length - kept.length;
        double lateness = 0;
        int start = 0;
        long latest = times[0];
        for (int i = 1; i < times.length; i++) {
            if (times[i] < latest && times[i - 1] == latest && rewinds(times, i)) {
                sorted(records, Arrays.stream(kept, start, i)).forEach(record -> ordered.add(records, record));
                jumps++;
                start = i;
                latest = times[i];
            }
            disorder += times[i] < latest ? 1 : 0;
            lateness = Math.max(lateness, TimeRules.between(times[i], latest));
            latest = Math.max(latest, times[i]);
        }
        sorted(records, Arrays.stream(kept, start, kept.length)).forEach(record -> ordered.add(records, record));
        return new ArrivalFindings(ordered, copies.cardinality(), disorder, lateness, jumps);
    }

    /**
     * Tells a clock that was set back from late records. The first covers the same period again, while after late
     * records the stamps jump back to the present.
     */
    private static boolean rewinds(long[] times, int from) {
        long before = times[from - 1];
        int end = from + 1;
        while (end < times.length && times[end] < before && times[end] >= times[end - 1]) {
            end++;
        }
        double walked = TimeRules.between(times[from], times[end - 1]) / TimeRules.between(times[from], before);
        return end - from >= LEAST_REWIND && (walked > 0.75 || end == times.length || times[end] < before);
    }

    /**
     * Finds records that were sent twice. Samples that share a stamp can be equal by chance, so they count as
     * duplicates only where chance is unlikely.
     */
    private static BitSet copies(RecordBatch<Origin> records) {
        int[] order = sorted(records, IntStream.range(0, records.size())).toArray();
        BitSet copies = new BitSet();
        int sharedStamps = 0;
        int unchanged = 0;
        for (int i = 1; i < order.length; i++) {
            boolean sameStamp = records.time(order[i]) == records.time(order[i - 1]);
            boolean sameValues = haveSameValues(records, order[i], order[i - 1]);
            copies.set(order[i], sameStamp && sameValues);
            sharedStamps += sameStamp ? 1 : 0;
            unchanged += sameValues && !sameStamp ? 1 : 0;
        }
        boolean changes = 2 * unchanged < order.length - sharedStamps;
        // With a coarse clock, some of a state's changes would fall within a stamp.
        boolean changesOnlyWithStamp =
                copies.cardinality() == sharedStamps && order.length - sharedStamps - unchanged > LEAST_CHANGES;
        boolean likely = 4 * sharedStamps < order.length
                || changesOnlyWithStamp
                || (changes && copies.cardinality() >= 0.9 * sharedStamps);
        return likely ? copies : new BitSet();
    }

    private static boolean haveSameValues(RecordBatch<Origin> records, int one, int other) {
        double[] values = records.values();
        return Arrays.equals(
                values,
                records.start(one),
                records.start(one + 1),
                values,
                records.start(other),
                records.start(other + 1));
    }

    private static int[] withoutStrays(RecordBatch<Origin> records, int[] order) {
        double[] steps = IntStream.range(1, order.length)
                .mapToDouble(i -> TimeRules.between(records.time(order[i - 1]), records.time(order[i])))
                .toArray();
        double usual =
                OrderStatistics.quantile(Arrays.stream(steps).map(Math::abs).toArray(), 0.5);
        double far = Math.max(LEAST_STRAY_NANOS, LEAST_STRAY_STEPS * usual);
        return IntStream.range(0, order.length)
                .filter(i -> i == 0
                        || i == steps.length
                        || Math.abs(steps[i]) < far
                        || Math.abs(steps[i] + steps[i - 1]) > far / 2)
                .map(i -> order[i])
                .toArray();
    }

    private static IntStream sorted(RecordBatch<Origin> records, IntStream some) {
        return some.boxed().sorted(Comparator.comparingLong(records::time)).mapToInt(record -> record);
    }
}
