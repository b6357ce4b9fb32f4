package io.tapline.signal;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive values of one sensor, one period apart. The array is shared, not copied.
 *
 * <pre>{@code
 * SampleBlock block = new SampleBlock("pump-7", firstSampleNanos, new double[] {0.12, 0.31, 0.27});
 * }</pre>
 *
 * @param sensor the sensor's name
 * @param timeNanos the first value's stamp, in nanoseconds on the sensor's own clock
 * @param values the measurements; NaN for one that is missing
 * @param periodNanos in output: the time from one value to the next, or 0 for a lone value among uneven stamps.
 *     In input, the filter's rate says that.
 * @param edge in output: each value depends on the extension at a segment's start or end
 * @param filled in output: each value depends on an interpolated sample
 */
public record SampleBlock(
        String sensor, long timeNanos, double[] values, double periodNanos, boolean edge, boolean filled)
        implements Reading {
    /** Checks that the sensor and the values are there. */
    public SampleBlock {
        Objects.requireNonNull(sensor, "a block needs a sensor name");
        Objects.requireNonNull(values, "a block needs an array of values");
    }

    /** Creates a block for input. */
    public SampleBlock(String sensor, long timeNanos, double[] values) {
        this(sensor, timeNanos, values, 0, false, false);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SampleBlock that
                && sensor.equals(that.sensor)
                && timeNanos == that.timeNanos
                && Arrays.equals(values, that.values)
                && Double.compare(periodNanos, that.periodNanos) == 0
                && edge == that.edge
                && filled == that.filled;
    }

    @Override
    public int hashCode() {
        return Objects.hash(sensor, timeNanos, Arrays.hashCode(values), periodNanos, edge, filled);
    }

    @Override
    public String toString() {
        return "SampleBlock[sensor=" + sensor + ", timeNanos=" + timeNanos + ", values=" + Arrays.toString(values)
                + ", periodNanos=" + periodNanos + ", edge=" + edge + ", filled=" + filled + "]";
    }
}
