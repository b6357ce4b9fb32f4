package io.tapline.design;

import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.util.List;

/**
 * Finds the Butterworth filter of the lowest order that is measured to meet a specification.
 *
 * <p>Its gain depends only on the width of the band, around its center, that a frequency is an edge of. The center is best
 * put in the middle of the <i>inner</i> band, which is the first of two bands or the second of three.
 */
final class ButterworthSearch {
    private final SpectralMask mask;
    private final BandType band;
    private final double centerSquared;
    private final double innerWidth;
    private final double outerWidth;

    /** The logarithms of (width / the cutoff's width)^order at which the gain reaches the limit of each band. */
    private final double innerLevel;

    private final double outerLevel;

    private ButterworthSearch(SpectralMask mask) {
        this.mask = mask;
        int inner = mask.transitions() - 1;
        boolean passesInside = mask.bands().get(inner).passes();
        if (inner == 0) {
            band = passesInside ? BandType.LOWPASS : BandType.HIGHPASS;
        } else {
            band = passesInside ? BandType.BANDPASS : BandType.BANDSTOP;
        }
        double low = Butterworth.warp(mask.from(inner));
        double high = Butterworth.warp(mask.to(inner));
        centerSquared = low * high;
        double above = Butterworth.widthAt(Butterworth.warp(mask.from(inner + 1)), centerSquared);
        outerWidth =
                inner == 0 ? above : Math.min(above, Butterworth.widthAt(Butterworth.warp(mask.to(0)), centerSquared));
        // An inner band that is a single frequency would ask for a filter of no width.
        innerWidth = high > low ? high - low : 1e-6 * outerWidth;
        double pass =
                StrictMath.log(mask.passLimit() * (2 - mask.passLimit())) / 2 - StrictMath.log1p(-mask.passLimit());
        double stop = StrictMath.log1p(-mask.stopLimit() * mask.stopLimit()) / 2 - StrictMath.log(mask.stopLimit());
        innerLevel = passesInside ? pass : -stop;
        outerLevel = passesInside ? stop : -pass;
    }

    static Butterworth lowestOrder(SpectralMask mask) {
        List<Band> bands = mask.bands();
        if (bands.size() > 3) {
            throw new ParameterException(
                    "stop",
                    "a Butterworth filter has two or three bands, but this specification has " + bands.size()
                            + "; use one filter for each stop band");
        }
        for (int i = 0; i < mask.transitions(); i++) {
            Band below = bands.get(i);
            Band above = bands.get(i + 1);
            SectionChecks.checkInside(below.word(), below.word() + " edge", below.toHz(), mask.rateHz());
            SectionChecks.checkInside(above.word(), above.word() + " edge", above.fromHz(), mask.rateHz());
        }
        return new ButterworthSearch(mask).search();
    }

    private Butterworth search() {
        double needed = Math.max(1, Math.ceil((outerLevel - innerLevel) / StrictMath.log(outerWidth / innerWidth)));
        if (needed > IirFilter.MAX_ORDER) {
            throw new ParameterException(
                    "stop",
                    "a Butterworth filter needs order " + NumberText.rounded(needed, 9) + " for this, and the limit is "
                            + IirFilter.MAX_ORDER + ". Each order adds only 6 dB an octave, so widen the transition,"
                            + " ask for less attenuation, or use the FIR filter of type " + band);
        }
        // The formula is exact, so a higher order is needed only where rounding uses up a very small margin.
        for (int order = (int) needed; order <= Math.min(needed + 1, IirFilter.MAX_ORDER); order++) {
            Butterworth design = ofOrder(order);
            if (new SectionResponse(design.sections("pass")).measure(mask).meetsSpec()) {
                return design;
            }
        }
        throw SectionChecks.tooFine(
                "ripple",
                "a Butterworth filter with so little ripple or so much attenuation",
                mask.bands().get(0).toHz(),
                mask.rateHz(),
                "Allow more ripple, or ask for less attenuation");
    }

    /** A whole order is more than is needed. The cutoff is put where both bands get the same share of that margin. */
    private Butterworth ofOrder(int order) {
        double width = Math.sqrt(innerWidth * outerWidth) * StrictMath.exp(-(innerLevel + outerLevel) / (2 * order));
        double high = (width + Math.sqrt(width * width + 4 * centerSquared)) / 2;
        return band.cutoffs() == 1
                ? new Butterworth(mask.rateHz(), band, order, hertz(high))
                : new Butterworth(mask.rateHz(), band, order, hertz(centerSquared / high), hertz(high));
    }

    private double hertz(double warped) {
        return StrictMath.atan(warped) / Math.PI * mask.rateHz();
    }
}
