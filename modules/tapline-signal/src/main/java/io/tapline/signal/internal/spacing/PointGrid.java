package io.tapline.signal.internal.spacing;

import io.tapline.signal.internal.health.SensorHealth;
import io.tapline.signal.internal.steps.FiniteMath;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.Step;
import io.tapline.signal.internal.time.TimeRules;

/**
 * Gives each point of a grid the signal's value at its instant: by linear interpolation, or by holding the earlier
 * sample.
 */
public final class PointGrid extends GridSpacing {
    private final boolean holds;

    /** The flags of the two points that lie just outside a segment's stamps. */
    private final int outside;

    /** With {@code hidesOutside}, the points outside a segment's stamps are filtered, but not emitted. */
    public PointGrid(boolean holds, boolean hidesOutside, Shared shared, SensorHealth health, Step next) {
        super(shared, health, next);
        this.holds = holds;
        this.outside = hidesOutside ? SampleRun.HIDDEN : 0;
    }

    @Override
    void begin(long stamp, double value) {
        tick = ticks.floor(stamp);
        emit(tick + 1, ticks.stamp(tick) < stamp ? outside : 0, point -> value);
    }

    @Override
    void advance(long stamp, double value) {
        if (ticks.stamp(tick) <= stamp) {
            emit(ticks.floor(stamp) + 1, 0, point -> valueAt(ticks.stamp(point), stamp, value));
        }
    }

    private double valueAt(long instant, long stamp, double value) {
        if (instant == stamp || holds) {
            return instant == stamp ? value : lastValue;
        }
        return FiniteMath.between(
                lastValue, value, TimeRules.between(lastStamp, instant) / TimeRules.between(lastStamp, stamp));
    }

    @Override
    void conclude() {
        emit(ticks.ceiling(lastStamp) + 1, outside, point -> lastValue);
    }
}
