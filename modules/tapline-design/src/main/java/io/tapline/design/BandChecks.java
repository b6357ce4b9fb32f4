package io.tapline.design;

import static io.tapline.design.internal.NumberText.hertz;

import io.tapline.design.internal.NumberText;
import io.tapline.design.internal.ParameterException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Validates sample rates and band edges. */
final class BandChecks {
    private BandChecks() {}

    static double checkedRate(double rateHz) {
        if (!(rateHz > 0 && Double.isFinite(rateHz))) {
            throw new ParameterException("rate", "rate must be finite and above 0 Hz, but is " + hertz(rateHz));
        }
        return rateHz;
    }

    /** Checks the bands, and returns them so that pass and stop alternate from 0 Hz to the Nyquist frequency. */
    static List<Band> alternating(double rateHz, List<Band> bands) {
        checkedRate(rateHz);
        for (Band band : bands) {
            checkEdge(band.word(), band.word() + " edge", band.fromHz(), rateHz);
            checkEdge(band.word(), band.word() + " edge", band.toHz(), rateHz);
        }
        List<Band> joined = new ArrayList<>();
        for (Band band : bands) {
            if (band.fromHz() > band.toHz()) {
                throw new ParameterException(
                        band.word(),
                        band.word() + " edges must ascend, but are " + hertz(band.fromHz()) + " and "
                                + hertz(band.toHz()));
            }
            double from = 0;
            if (!joined.isEmpty()) {
                Band previous = joined.get(joined.size() - 1);
                checkOrder(previous, band);
                from = previous.passes() == band.passes()
                        ? joined.remove(joined.size() - 1).fromHz()
                        : band.fromHz();
            }
            joined.add(new Band(band.passes(), from, band.toHz()));
        }
        if (joined.size() < 2) {
            throw new InvalidInputException("a filter needs at least one pass band and one stop band");
        }
        Band last = joined.remove(joined.size() - 1);
        joined.add(new Band(last.passes(), Math.min(last.fromHz(), rateHz / 2), rateHz / 2));
        return List.copyOf(joined);
    }

    /** Builds a stop band around each centre. One that leaves no room for a pass band above it extends to Nyquist. */
    static List<Band> notches(double rateHz, double[] centersHz, double widthHz, double transitionHz) {
        checkedRate(rateHz);
        double[] centers = centersHz.clone();
        Arrays.sort(centers);
        for (double center : centers) {
            checkEdge("at", "the notch at", center, rateHz);
        }
        if (!(widthHz >= 0)) {
            throw new ParameterException("width", "width must be 0 Hz or more, but is " + hertz(widthHz));
        }
        if (!(transitionHz > 0)) {
            throw new ParameterException("transition", "transition must be above 0 Hz, but is " + hertz(transitionHz));
        }
        double reach = widthHz / 2 + transitionHz;
        List<Band> bands = new ArrayList<>();
        double passFrom = 0;
        for (double center : centers) {
            if (center - reach < passFrom) {
                throw new ParameterException(
                        "transition",
                        "the notch at " + hertz(center) + " reaches down to " + hertz(center - reach) + " and overlaps "
                                + (bands.isEmpty() ? "0 Hz" : "the one below") + "; narrow its width or transition");
            }
            bands.add(Band.pass(passFrom, center - reach));
            bands.add(Band.stop(center - widthHz / 2, Math.min(center + widthHz / 2, rateHz / 2)));
            passFrom = center + reach;
        }
        if (passFrom <= rateHz / 2) {
            bands.add(Band.pass(passFrom, rateHz / 2));
        }
        return bands;
    }

    private static void checkEdge(String word, String name, double hz, double rateHz) {
        if (!(hz >= 0)) {
            throw new ParameterException(word, name + " " + hertz(hz) + " is not a frequency of 0 Hz or more");
        }
        // An edge meant to be at Nyquist can be a rounding error above it.
        if (hz > Math.nextUp(rateHz / 2)) {
            int digits = hertz(hz).equals(hertz(rateHz / 2)) ? 15 : 6;
            throw new ParameterException(
                    word,
                    name + " " + NumberText.rounded(hz, digits) + " Hz is above the Nyquist frequency, "
                            + NumberText.rounded(rateHz / 2, digits) + " Hz (rate " + NumberText.rounded(rateHz, digits)
                            + " Hz)");
        }
    }

    private static void checkOrder(Band lower, Band upper) {
        if (upper.fromHz() <= lower.toHz()) {
            throw new ParameterException(
                    upper.word(),
                    upper.word() + " edge " + hertz(upper.fromHz()) + " must be above " + lower.word() + " edge "
                            + hertz(lower.toHz())
                            + ": bands ascend and do not overlap, with a transition between them");
        }
    }
}
