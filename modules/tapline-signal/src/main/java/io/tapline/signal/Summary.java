package io.tapline.signal;

import io.tapline.signal.internal.stages.StageChecks;
import io.tapline.signal.internal.summary.SummaryStage;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Which figures {@link Stages#summary} computes, and over which windows. Each comes out as a sensor of its own, whose name
 * ends in the figure's. A summary is immutable: each method gives a new one.
 *
 * <pre>{@code
 * Summary shock = Summary.every(Duration.ofSeconds(1)).take(Figure.PEAK, Figure.CREST).band("gear", 200, 1000);
 * }</pre>
 */
public final class Summary {
    /** What can be taken of a window. One that is undefined, such as the kurtosis of a constant, is left out. */
    public enum Figure {
        /** The number of samples, without filled ones. */
        COUNT,
        /** The arithmetic mean. */
        MEAN,
        /** The least value. */
        MIN,
        /** The greatest value. */
        MAX,
        /** The standard deviation, with the count as its divisor. */
        STD,
        /** The root mean square, with the mean left in. */
        RMS,
        /** The greatest magnitude. */
        PEAK,
        /** The greatest value less the least. */
        PEAK_TO_PEAK,
        /** The peak over the RMS. */
        CREST,
        /** The fourth central moment over the squared variance, which is 3 for normal noise. */
        KURTOSIS,
        /** The frequency of the periodogram's strongest bin above 0 Hz. It needs a rate. */
        FREQUENCY;

        /** Its name in a job file and in the results, such as {@code peak-to-peak}. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private final long everyNanos;
    private final List<Figure> figures;
    private final List<SummaryStage.Band> bands;

    private Summary(long everyNanos, List<Figure> figures, List<SummaryStage.Band> bands) {
        this.everyNanos = everyNanos;
        this.figures = figures;
        this.bands = bands;
    }

    /** One result for each multiple of this duration since 1970, by the samples' stamps. */
    public static Summary every(Duration window) {
        return new Summary(StageChecks.nanos("every", window), List.of(), List.of());
    }

    /** One result for each segment, over its samples that are not flagged as edges; over all, if all are. */
    public static Summary everySegment() {
        return new Summary(SummaryStage.EVERY_SEGMENT, List.of(), List.of());
    }

    /** Adds figures. */
    public Summary take(Figure... more) {
        return new Summary(
                everyNanos, Stream.concat(figures.stream(), Stream.of(more)).toList(), bands);
    }

    /** Adds the RMS from one frequency up to another, from the window's periodogram. It needs a rate. */
    public Summary band(String name, double fromHz, double toHz) {
        SummaryStage.Band band = new SummaryStage.Band(name, fromHz, toHz);
        return new Summary(
                everyNanos,
                figures,
                Stream.concat(bands.stream(), Stream.of(band)).toList());
    }

    SummaryStage at(double rateHz) {
        return new SummaryStage(everyNanos, figures, bands, rateHz);
    }
}
