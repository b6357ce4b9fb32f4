package io.tapline.design;

import io.tapline.design.internal.Biquad;
import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A Butterworth design: the analog filter at warped frequencies, mapped section by section with the bilinear transform
 * s = (z − 1)/(z + 1). No polynomial above the second degree is ever formed, so a high order loses no digits.
 *
 * <p>It uses {@link StrictMath}, so that a job which moves to another machine gets the same bits and keeps its state.
 */
final class Butterworth {
    private final double rateHz;
    private final BandType band;
    private final int order;
    private final double[] cutoffsHz;

    /** The warped cutoff, or the distance between the two. */
    private final double width;

    /** The product of two warped cutoffs; 0 if there is one. */
    private final double centerSquared;

    Butterworth(double rateHz, BandType band, int order, double... cutoffsHz) {
        this.rateHz = rateHz;
        this.band = band;
        this.order = order;
        this.cutoffsHz = cutoffsHz.clone();
        double low = band.cutoffs() == 1 ? 0 : warp(cutoffsHz[0] / rateHz);
        double high = warp(cutoffsHz[cutoffsHz.length - 1] / rateHz);
        width = high - low;
        centerSquared = low * high;
    }

    /** A design from a user's parameters. */
    static Butterworth checked(double rateHz, BandType band, int order, double... cutoffsHz) {
        if (order < 1 || order > IirFilter.MAX_ORDER) {
            throw new ParameterException(
                    "order", "order must be from 1 to " + IirFilter.MAX_ORDER + ", but is " + order);
        }
        if (cutoffsHz.length != band.cutoffs()) {
            throw new ParameterException(
                    "cutoff",
                    "band " + band + " takes " + (band.cutoffs() == 1 ? "one cutoff" : "two cutoffs") + ", but has "
                            + cutoffsHz.length);
        }
        for (double hz : cutoffsHz) {
            SectionChecks.checkInside("cutoff", "cutoff", hz, rateHz);
        }
        if (cutoffsHz.length == 2 && cutoffsHz[0] >= cutoffsHz[1]) {
            throw new ParameterException("cutoff", "cutoffs must ascend, but are " + listed(cutoffsHz));
        }
        return new Butterworth(rateHz, band, order, cutoffsHz);
    }

    /** The analog frequency that the bilinear transform takes to this fraction of the rate. */
    static double warp(double frequency) {
        return StrictMath.tan(Math.PI * frequency);
    }

    /** How wide the band around a center is that has this warped frequency as an edge. */
    static double widthAt(double warped, double centerSquared) {
        return centerSquared == 0 ? warped : Math.abs(warped - centerSquared / warped);
    }

    int order() {
        return order;
    }

    /**
     * The sections, with those that ring the longest last.
     *
     * @param key takes the blame if rounding has spoilt them
     */
    List<Biquad> sections(String key) {
        List<Biquad> sections = new ArrayList<>();
        if (order % 2 == 1) {
            sections.add(ofRealPole());
        }
        for (int pair = order / 2 - 1; pair >= 0; pair--) {
            double angle = Math.PI * (2 * pair + 1) / (2 * order);
            sections.addAll(ofPolePair(width * StrictMath.sin(angle), width * StrictMath.cos(angle)));
        }
        if (!sections.stream().allMatch(SectionChecks::isStable) || !isAccurate(new SectionResponse(sections))) {
            throw SectionChecks.tooFine(
                    key,
                    "a " + this + ",",
                    cutoffsHz[0],
                    rateHz,
                    "Keep its cutoffs further from the Nyquist frequency and from each other");
        }
        return sections;
    }

    private boolean isAccurate(SectionResponse response) {
        return Arrays.stream(response.grid())
                .allMatch(f -> Math.abs(response.gain(f) - idealGain(f)) <= SectionChecks.GAIN_TOLERANCE);
    }

    private double idealGain(double frequency) {
        double ratio = widthAt(warp(frequency), centerSquared) / width;
        boolean passesInside = band == BandType.LOWPASS || band == BandType.BANDPASS;
        return 1 / Math.sqrt(1 + StrictMath.pow(ratio, passesInside ? 2 * order : -2 * order));
    }

    private Biquad ofRealPole() {
        double a1 = 2 * width / (1 + width) - 1;
        return switch (band) {
            case LOWPASS -> new Biquad((1 + a1) / 2, (1 + a1) / 2, 0, a1, 0);
            case HIGHPASS -> new Biquad((1 - a1) / 2, -(1 - a1) / 2, 0, a1, 0);
            case BANDPASS -> new Poles(width, centerSquared).bandPass();
            case BANDSTOP -> new Poles(width, centerSquared).bandStop(centerSquared);
        };
    }

    /** The sections for the poles p = −re ± j·im of a low-pass whose cutoff is {@link #width}. */
    private List<Biquad> ofPolePair(double re, double im) {
        if (band.cutoffs() == 1) {
            Poles poles = new Poles(2 * re, width * width);
            return List.of(band == BandType.LOWPASS ? poles.lowPass(1) : poles.highPass());
        }
        // Each p becomes the two roots of s² − p·s + center². The larger is (p − √(p² − 4·center²))/2, and the smaller
        // follows from their product. Both parts of the square root are taken so that nothing cancels.
        double real = re * re - im * im - 4 * centerSquared;
        double larger = Math.sqrt((StrictMath.hypot(real, 2 * re * im) + Math.abs(real)) / 2);
        double smaller = re * im / larger;
        double upperRe = (re + (real >= 0 ? larger : smaller)) / 2;
        double upperIm = (im + (real >= 0 ? smaller : larger)) / 2;
        Poles upper = new Poles(2 * upperRe, upperRe * upperRe + upperIm * upperIm);
        double shrink = centerSquared / upper.square();
        Poles lower = new Poles(upper.damping() * shrink, centerSquared * shrink);
        return band == BandType.BANDPASS
                ? List.of(lower.highPass(), upper.lowPass(width * width / upper.square()))
                : List.of(lower.bandStop(centerSquared), upper.bandStop(centerSquared));
    }

    /**
     * The analog denominator s² + damping·s + square. Numerators are scaled by the rounded a1 and a2, so that rounding
     * moves a cutoff a little, but does not change the level of a constant.
     */
    private record Poles(double damping, double square) {
        Biquad lowPass(double gain) {
            double b0 = gain * (1 + a1() + a2()) / 4;
            return new Biquad(b0, 2 * b0, b0, a1(), a2());
        }

        Biquad highPass() {
            double b0 = (1 - a1() + a2()) / 4;
            return new Biquad(b0, -2 * b0, b0, a1(), a2());
        }

        Biquad bandPass() {
            double b0 = (1 - a2()) / 2;
            return new Biquad(b0, 0, -b0, a1(), a2());
        }

        Biquad bandStop(double centerSquared) {
            double atDc = 1 + a1() + a2();
            double b0 = atDc * (1 + centerSquared) / (4 * centerSquared);
            return new Biquad(b0, atDc - 2 * b0, b0, a1(), a2());
        }

        /** The small terms are summed first, since a low cutoff lies in the last digits of a1. */
        private double a1() {
            return (4 * square / (1 + damping + square) + (1 - a2())) - 2;
        }

        private double a2() {
            return 1 - 2 * damping / (1 + damping + square);
        }
    }

    private static String listed(double[] frequenciesHz) {
        return Arrays.stream(frequenciesHz).mapToObj(NumberText::hertz).collect(Collectors.joining(" and "));
    }

    @Override
    public String toString() {
        return "Butterworth " + band + " of order " + order + (band.cutoffs() == 1 ? ", cutoff " : ", cutoffs ")
                + listed(cutoffsHz);
    }
}
