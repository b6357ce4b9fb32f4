package io.tapline.signal;

import static io.tapline.signal.OptionChecks.count;
import static io.tapline.signal.OptionChecks.duration;
import static io.tapline.signal.OptionChecks.given;

import io.tapline.design.InvalidInputException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * How a sensor's records become an even grid of samples, and how the output is aligned. The names are those of the job
 * file. Below, T is the period: one over the filter's rate.
 *
 * <pre>{@code
 * StreamOptions options = StreamOptions.builder().maxFill(5).validRange(-40, 125).decimate(4).build();
 * }</pre>
 */
public final class StreamOptions implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Which input sample's stamp an output carries. */
    public enum Align {
        /** The one under the middle tap, which removes the delay. Needs (anti)symmetric taps of odd length. */
        CENTERED,
        /** The newest one, as in SciPy's {@code lfilter}. */
        CAUSAL
    }

    /** What the filter sees before a segment's first sample and after its last. */
    public enum Edges {
        /** The first or last value. */
        HOLD,
        /** Zeros. */
        ZERO
    }

    /** What to do when a sensor's clock steps back and carries on from there. */
    public enum OnRewind {
        /** Start a new segment. */
        RESTART,
        /** Reject its records until the clock has caught up. */
        REJECT
    }

    /** How the samples of a sensor with no period are put on the multiples of T since 1970. */
    public enum Grid {
        /** On the line between the samples on either side. */
        LINEAR,
        /** The latest value at or before the point: for sensors that report on change. */
        HOLD,
        /** The mean of the samples within T/2: for input that is denser than the grid. */
        MEAN
    }

    /** Which stamps the output of a {@link Grid} has. */
    public enum Stamps {
        /** The grid's. */
        GRID,
        /** The input's: one output for each sample, on the line between the filtered points. */
        INPUT
    }

    /** Which of its samples an input block's stamp belongs to. */
    public enum BlockTime {
        /** The first. */
        FIRST,
        /** The last, as when a device stamps a buffer once it is full. */
        LAST
    }

    private final @Nullable Duration tolerance;
    private final TimeUnit timeUnit;
    private final @Nullable Duration maxDisorder;
    private final int maxFill;
    private final @Nullable Duration maxFillDuration;
    private final @Nullable Grid grid;
    private final Stamps stamps;
    private final BlockTime blockTime;
    private final double wrapLow;
    private final double wrapHigh;
    private final boolean counter;
    private final double validMin;
    private final double validMax;
    private final OnRewind onRewind;
    private final @Nullable Align align;
    private final Edges edges;
    private final int decimate;
    private final Duration maxLatency;
    private final @Nullable Duration idleTimeout;

    private StreamOptions(Builder builder) {
        tolerance = builder.tolerance;
        timeUnit = builder.timeUnit;
        maxDisorder = builder.maxDisorder;
        maxFill = builder.maxFill;
        maxFillDuration = builder.maxFillDuration;
        grid = builder.grid;
        stamps = builder.stamps;
        blockTime = builder.blockTime;
        wrapLow = builder.wrapLow;
        wrapHigh = builder.wrapHigh;
        counter = builder.counter;
        validMin = builder.validMin;
        validMax = builder.validMax;
        onRewind = builder.onRewind;
        align = builder.align;
        edges = builder.edges;
        decimate = builder.decimate;
        maxLatency = builder.maxLatency;
        idleTimeout = builder.idleTimeout;
    }

    /** Every option at its default. */
    public static StreamOptions defaults() {
        return builder().build();
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** See {@link Builder#tolerance}; empty when it follows from the rate. */
    public Optional<Duration> tolerance() {
        return Optional.ofNullable(tolerance);
    }

    /** See {@link Builder#timeUnit}. */
    public TimeUnit timeUnit() {
        return timeUnit;
    }

    /** See {@link Builder#maxDisorder}: its value in a rule that has a rate. */
    public Duration maxDisorder() {
        return Objects.requireNonNullElse(maxDisorder, Duration.ofSeconds(2));
    }

    /** See {@link Builder#maxDisorder}: its value in a rule that has no rate. */
    public Duration maxDisorderWithoutRate() {
        return Objects.requireNonNullElse(maxDisorder, Duration.ZERO);
    }

    /** See {@link Builder#maxFill(int)}; it counts only while there is no {@link #maxFillDuration}. */
    public int maxFill() {
        return maxFill;
    }

    /** See {@link Builder#maxFill(Duration)}; empty when it is a count. */
    public Optional<Duration> maxFillDuration() {
        return Optional.ofNullable(maxFillDuration);
    }

    /** See {@link Builder#grid}; empty for sensors that have a period. */
    public Optional<Grid> grid() {
        return Optional.ofNullable(grid);
    }

    /** See {@link Builder#stamps}. */
    public Stamps stamps() {
        return stamps;
    }

    /** See {@link Builder#blockTime}. */
    public BlockTime blockTime() {
        return blockTime;
    }

    /** The least angle; see {@link Builder#wrap}. */
    public OptionalDouble wrapLow() {
        return wrapLow < wrapHigh ? OptionalDouble.of(wrapLow) : OptionalDouble.empty();
    }

    /** The angle that is one turn above the least; see {@link Builder#wrap}. */
    public OptionalDouble wrapHigh() {
        return wrapLow < wrapHigh ? OptionalDouble.of(wrapHigh) : OptionalDouble.empty();
    }

    /** See {@link Builder#counter}. */
    public boolean counter() {
        return counter;
    }

    /** The least valid value; see {@link Builder#validRange}. */
    public double validMin() {
        return validMin;
    }

    /** The greatest valid value; see {@link Builder#validRange}. */
    public double validMax() {
        return validMax;
    }

    /** See {@link Builder#onRewind}. */
    public OnRewind onRewind() {
        return onRewind;
    }

    /** See {@link Builder#align}; empty when it follows from the filter. */
    public Optional<Align> align() {
        return Optional.ofNullable(align);
    }

    /** See {@link Builder#edges}. */
    public Edges edges() {
        return edges;
    }

    /** See {@link Builder#decimate}. */
    public int decimate() {
        return decimate;
    }

    /** See {@link Builder#maxLatency}. */
    public Duration maxLatency() {
        return maxLatency;
    }

    /** See {@link Builder#idleTimeout}; empty when it follows from the rate. */
    public Optional<Duration> idleTimeout() {
        return Optional.ofNullable(idleTimeout);
    }

    /** Each setter checks its value, and throws {@link InvalidInputException} with the rule. */
    public static final class Builder {

        private @Nullable Duration tolerance;
        private TimeUnit timeUnit = TimeUnit.NANOSECONDS;
        private @Nullable Duration maxDisorder;
        private int maxFill = 10;
        private @Nullable Duration maxFillDuration;
        private @Nullable Grid grid;
        private Stamps stamps = Stamps.GRID;
        private BlockTime blockTime = BlockTime.FIRST;
        private double wrapLow;
        private double wrapHigh;
        private boolean counter;
        private double validMin = -Double.MAX_VALUE;
        private double validMax = Double.MAX_VALUE;
        private OnRewind onRewind = OnRewind.RESTART;
        private @Nullable Align align;
        private Edges edges = Edges.HOLD;
        private int decimate = 1;
        private Duration maxLatency = Duration.ofMillis(100);
        private @Nullable Duration idleTimeout;

        private Builder() {}

        /**
         * A record that starts within this of one period after the previous sample is the next sample. At T or more,
         * records count in arrival order. Default: T/2.
         */
        public Builder tolerance(Duration tolerance) {
            this.tolerance = duration("tolerance", tolerance);
            return this;
        }

        /**
         * The unit in which the source gave its stamps, before you turned them into nanoseconds. With milliseconds,
         * the default tolerance forgives their rounding. Default: nanoseconds.
         */
        public Builder timeUnit(TimeUnit timeUnit) {
            this.timeUnit = given("time-unit", timeUnit);
            return this;
        }

        /** How far the sensor's clock moves on while records wait at its start or behind a hole. Default: 2 s; without a rate, 0. */
        public Builder maxDisorder(Duration maxDisorder) {
            this.maxDisorder = duration("max-disorder", maxDisorder);
            return this;
        }

        /** The longest gap, in samples, that is interpolated; a longer one ends the segment. Default: 10. */
        public Builder maxFill(int samples) {
            this.maxFill = count("max-fill", samples, 0);
            this.maxFillDuration = null;
            return this;
        }

        /** The longest step between stamps that stays in one segment, in place of a count. At most 1,048,576 T. */
        public Builder maxFill(Duration longestStep) {
            this.maxFillDuration = duration("max-fill", longestStep);
            return this;
        }

        /** For sensors with no period: takes stamps as true instants, and puts the signal on a grid. Default: none. */
        public Builder grid(Grid grid) {
            this.grid = given("grid", grid);
            return this;
        }

        /** Which stamps the output has with a {@link #grid}. Default: the grid's. */
        public Builder stamps(Stamps stamps) {
            this.stamps = given("stamps", stamps);
            return this;
        }

        /** Which sample of an input block its stamp belongs to. Default: the first. */
        public Builder blockTime(BlockTime blockTime) {
            this.blockTime = given("block-time", blockTime);
            return this;
        }

        /** For angles: unwraps them before all else, and wraps an output that is an angle. Default: no angles. */
        public Builder wrap(double low, double high) {
            if (!(low < high && Double.isFinite(high - low))) {
                throw new InvalidInputException(
                        "wrap needs a finite turn with its lower end first, such as 0 and 360, but is " + low + " to "
                                + high);
            }
            this.wrapLow = low;
            this.wrapHigh = high;
            return this;
        }

        /** For a total that is sometimes reset: a value below the one before has that one added from there on. */
        public Builder counter(boolean counter) {
            this.counter = counter;
            return this;
        }

        /** Values outside these bounds, both inclusive, are rejected and count as missing. Default: any finite. */
        public Builder validRange(double min, double max) {
            if (!(min <= max)) {
                throw new InvalidInputException(
                        "valid-range needs its lower bound first, and no NaN, but is " + min + " to " + max);
            }
            this.validMin = Math.max(min, -Double.MAX_VALUE);
            this.validMax = Math.min(max, Double.MAX_VALUE);
            return this;
        }

        /** What to do when the clock steps back beyond {@link #maxDisorder}. Default: restart. */
        public Builder onRewind(OnRewind onRewind) {
            this.onRewind = given("on-rewind", onRewind);
            return this;
        }

        /** Default: centered, but causal with a recursive or minimum-phase filter, and without a rate. */
        public Builder align(Align align) {
            this.align = given("align", align);
            return this;
        }

        /** How a segment is extended. Default: hold. */
        public Builder edges(Edges edges) {
            this.edges = given("edges", edges);
            return this;
        }

        /** Keeps positions 0, k, 2k, … of each segment. Default: 1, which keeps all. */
        public Builder decimate(int k) {
            this.decimate = count("decimate", k, 1);
            return this;
        }

        /** The longest that a computable output waits for a fuller batch. Default: 100 ms. */
        public Builder maxLatency(Duration maxLatency) {
            this.maxLatency = duration("max-latency", maxLatency);
            return this;
        }

        /**
         * The silence that ends a segment, emits its tail and frees its state. By default it is the longest of
         * 5 min, 20 T and max-fill; without a rate, of one day and max-fill.
         */
        public Builder idleTimeout(Duration idleTimeout) {
            if (duration("idle-timeout", idleTimeout).toMillis() < 1) {
                throw new InvalidInputException("idle-timeout must be 1 ms or more, or every record ends its segment");
            }
            this.idleTimeout = idleTimeout;
            return this;
        }

        /** The options so far. What depends on the filter is checked when the two meet. */
        public StreamOptions build() {
            return new StreamOptions(this);
        }
    }
}
