package io.tapline.recordings.columns;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Recognizes a Unix timestamp, and its unit, by its size. */
public final class EpochUnits {
    /** The units in which loggers count time. */
    public static final List<TimeUnit> USUAL =
            List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS);

    private static final double NANOS_TO_1990 = 6.3e17;
    private static final double NANOS_TO_2100 = 4.1e18;

    private EpochUnits() {}

    /** The unit in which this number is a moment between 1990 and 2100, or null if there is none. */
    public static @Nullable TimeUnit of(double time) {
        for (TimeUnit unit : USUAL) {
            double nanos = time * unit.toNanos(1);
            if (nanos > NANOS_TO_1990 && nanos < NANOS_TO_2100) {
                return unit;
            }
        }
        return null;
    }
}
