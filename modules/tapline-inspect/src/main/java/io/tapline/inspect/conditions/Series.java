package io.tapline.inspect.conditions;

import io.tapline.inspect.findings.ClockFindings;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.time.TimeRules;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The samples of a sensor that its rule would accept, in order, each with its time. */
record Series(SensorFindings sensor, long[] times, double[] values) {
    static Series of(SensorFindings sensor) {
        RecordBatch<Origin> records = sensor.arrivals().ordered();
        ClockFindings clock = sensor.clock();
        double period = clock == null ? 0 : 1e9 / clock.rateHz();
        long[] times = new long[records.samples()];
        double[] values = new double[records.samples()];
        int count = 0;
        for (int record = 0; record < records.size(); record++) {
            for (int index = 0; index < records.count(record); index++) {
                double value = records.value(record, index);
                if (Double.isFinite(value) && !sensor.values().excluded().contains(value)) {
                    times[count] = TimeRules.stamp(records.time(record), index, period);
                    values[count++] = value;
                }
            }
        }
        return new Series(sensor, Arrays.copyOf(times, count), Arrays.copyOf(values, count));
    }

    int size() {
        return values.length;
    }

    double nanosBetween(int from, int to) {
        return TimeRules.between(times[from], times[to]);
    }

    /** The nanoseconds from each sample to the next. */
    double[] steps() {
        return IntStream.range(1, size())
                .mapToDouble(i -> nanosBetween(i - 1, i))
                .toArray();
    }

    /** The change of the value from the sample before, without its sign. */
    double change(int index) {
        return Math.abs(values[index] - values[index - 1]);
    }
}
