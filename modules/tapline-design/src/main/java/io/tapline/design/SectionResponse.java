package io.tapline.design;

import io.tapline.design.internal.Biquad;
import io.tapline.design.internal.GoldenSection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The frequency response of stable sections in a row. Frequencies are fractions of the rate. */
final class SectionResponse {
    private static final int EVEN_STEPS = 256;
    private static final double STEP_GROWTH = 1.25;
    private static final int REFINEMENTS = 50;

    private final List<Biquad> sections;

    SectionResponse(List<Biquad> sections) {
        this.sections = sections;
    }

    double gain(double frequency) {
        Angle angle = Angle.of(frequency);
        double gain = 1;
        for (Biquad section : sections) {
            gain *= angle.magnitude(section.b0(), section.b1(), section.b2())
                    / angle.magnitude(1, section.a1(), section.a2());
        }
        return gain;
    }

    /** The group delay, in samples. */
    double delay(double frequency) {
        Angle angle = Angle.of(frequency);
        double delay = 0;
        for (Biquad section : sections) {
            delay += angle.phaseSlope(1, section.a1(), section.a2())
                    - angle.phaseSlope(section.b0(), section.b1(), section.b2());
        }
        return delay;
    }

    /**
     * Ascending frequencies from 0 to 1/2 that show every feature of the response. A peak is as narrow as its pole is close
     * to the unit circle, so no even grid would do. This one has steps that grow with the distance from each pole.
     */
    double[] grid() {
        DoubleStream.Builder points = DoubleStream.builder();
        IntStream.rangeClosed(0, EVEN_STEPS).forEach(i -> points.add(0.5 * i / EVEN_STEPS));
        for (Biquad section : sections) {
            double pole = section.poleFrequency();
            double width = section.decay() / (2 * Math.PI);
            for (double scale = 1; (scale - 1) * width < 0.5; scale *= STEP_GROWTH) {
                points.add(pole - (scale - 1) * width).add(pole + (scale - 1) * width);
            }
        }
        return points.build()
                .filter(f -> f >= 0 && f <= 0.5)
                .sorted()
                .distinct()
                .toArray();
    }

    /** The highest value of a curve in a range, edges included, with the best point of the grid refined. */
    static double highest(DoubleUnaryOperator curve, double[] grid, double from, double to) {
        double[] points = DoubleStream.concat(
                        DoubleStream.of(from, to), Arrays.stream(grid).filter(f -> f > from && f < to))
                .sorted()
                .toArray();
        double[] values = Arrays.stream(points).map(curve).toArray();
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            best = values[i] > values[best] ? i : best;
        }
        GoldenSection.Point refined = GoldenSection.minimum(
                f -> -curve.applyAsDouble(f),
                points[Math.max(0, best - 1)],
                points[Math.min(points.length - 1, best + 1)],
                REFINEMENTS);
        return Math.max(values[best], -refined.value());
    }

    /** The ranges, in hertz, in which the gain is at least {@code least}. */
    List<Band> bandsAbove(double least, double[] grid, double rateHz) {
        List<Band> bands = new ArrayList<>();
        boolean inside = gain(0) >= least;
        double from = 0;
        for (int i = 1; i < grid.length; i++) {
            if (inside && gain(grid[i]) < least) {
                bands.add(Band.pass(from * rateHz, crossing(least, grid[i - 1], grid[i]) * rateHz));
                inside = false;
            } else if (!inside && gain(grid[i]) >= least) {
                from = crossing(least, grid[i], grid[i - 1]);
                inside = true;
            }
        }
        if (inside) {
            bands.add(Band.pass(from * rateHz, rateHz / 2));
        }
        return bands;
    }

    private double crossing(double level, double firstAbove, double firstBelow) {
        double above = firstAbove;
        double below = firstBelow;
        for (int step = 0; step < REFINEMENTS; step++) {
            double middle = (above + below) / 2;
            if (gain(middle) >= level) {
                above = middle;
            } else {
                below = middle;
            }
        }
        return above;
    }

    Measurement measure(SpectralMask mask) {
        double[] grid = grid();
        List<Measurement.BandResult> results = new ArrayList<>();
        for (int i = 0; i < mask.bands().size(); i++) {
            Band band = mask.bands().get(i);
            double deviation = highest(f -> Math.abs(gain(f) - band.idealGain()), grid, mask.from(i), mask.to(i));
            results.add(new Measurement.BandResult(band, mask.limit(band), deviation));
        }
        return new Measurement(results, highest(this::gain, grid, 0, 0.5), mask.ceiling());
    }

    /**
     * A frequency ω, by the sine and cosine of ω/2. It evaluates p0·z + p1 + p2/z on the unit circle. Half angles keep the
     * digits that cos ω loses near 0 Hz and near the Nyquist frequency.
     */
    private record Angle(double sin, double cos) {
        static Angle of(double frequency) {
            return new Angle(StrictMath.sin(Math.PI * frequency), StrictMath.sin(Math.PI * (0.5 - frequency)));
        }

        double magnitude(double p0, double p1, double p2) {
            double real = real(p0, p1, p2);
            double imaginary = imaginary(p0, p2);
            return Math.sqrt(real * real + imaginary * imaginary);
        }

        /** The derivative of its phase by ω. */
        double phaseSlope(double p0, double p1, double p2) {
            double real = real(p0, p1, p2);
            double imaginary = imaginary(p0, p2);
            double power = real * real + imaginary * imaginary;
            double turn = (p0 - p2) * (cos * cos - sin * sin) * real + (p0 + p2) * 2 * sin * cos * imaginary;
            return power == 0 ? 0 : turn / power;
        }

        private double real(double p0, double p1, double p2) {
            return Math.abs(sin) < Math.abs(cos)
                    ? (p0 + p1 + p2) - 2 * (p0 + p2) * sin * sin
                    : (p1 - p0 - p2) + 2 * (p0 + p2) * cos * cos;
        }

        private double imaginary(double p0, double p2) {
            return (p0 - p2) * 2 * sin * cos;
        }
    }
}
