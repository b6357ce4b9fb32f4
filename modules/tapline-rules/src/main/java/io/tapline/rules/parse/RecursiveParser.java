package io.tapline.rules.parse;

import io.tapline.design.BandType;
import io.tapline.design.FilterSpec;
import io.tapline.design.IirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.ParameterException;
import io.tapline.text.Units;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/**
 * Designs a recursive filter from the parameters that flags and job files share. Every mistake is a {@link
 * ParameterException}.
 */
public final class RecursiveParser {
    public static final List<String> BUTTERWORTH_KEYS =
            List.of("band", "cutoff", "order", "pass", "stop", "attenuation", "ripple");
    public static final List<String> NOTCH_KEYS = List.of("at", "q", "harmonics");
    public static final List<String> SECTIONS_KEYS = List.of("sos");

    private static final int ORDER = 2;
    private static final double Q = 30;

    private RecursiveParser() {}

    public static IirFilter butterworth(double rateHz, Parameters given) {
        BandType band = given.has("band") ? given.choice("band", List.of(BandType.values())) : BandType.LOWPASS;
        if (given.has("pass") || given.has("stop")) {
            refuse(given, List.of("cutoff", "order"), "does not go with pass and stop, from which it is found");
            return IirFilter.butterworth(spec(rateHz, band, given));
        }
        given.require("cutoff", "a cutoff, or pass and stop");
        refuse(
                given,
                List.of("attenuation", "ripple"),
                "goes with pass and stop; with a cutoff, order sets the steepness");
        int order = given.has("order") ? given.one("order", Units::wholeNumber) : ORDER;
        return IirFilter.butterworth(rateHz, band, order, edges(given, "cutoff", band));
    }

    public static IirFilter notch(double rateHz, Parameters given) {
        given.require("at", "the frequency to remove");
        int harmonics = given.has("harmonics") ? given.one("harmonics", Units::wholeNumber) : 1;
        return IirFilter.notch(rateHz, given.frequency("at"), given.number("q", Q), harmonics);
    }

    /** {@code base} is the folder that the path of a file starts at. */
    public static IirFilter sections(double rateHz, Parameters given, Path base) {
        given.require("sos", "rows of b0 b1 b2 a0 a1 a2, as a list or a file");
        List<String> values = given.required("sos");
        double[][] rows;
        try {
            rows = CoefficientKeys.namesFile("sos", values)
                    ? SectionsFile.read(base.resolve(values.get(0)))
                    : SectionsFile.parseList(String.join(", ", values));
        } catch (InvalidInputException | InvalidPathException e) {
            throw new ParameterException("sos", String.valueOf(e.getMessage()));
        }
        return IirFilter.of(rateHz, rows);
    }

    private static FilterSpec spec(double rateHz, BandType band, Parameters given) {
        given.require("pass", "both pass and stop, or a cutoff");
        given.require("stop", "both pass and stop, or a cutoff");
        double[] pass = edges(given, "pass", band);
        double[] stop = edges(given, "stop", band);
        if (!given.has("band") && stop[0] < pass[0]) {
            throw new ParameterException(
                    "stop",
                    "stop is below pass, but band is lowpass by default; for a high-pass, set band to highpass");
        }
        FilterSpec spec =
                switch (band) {
                    case LOWPASS -> FilterSpec.lowPass(rateHz).passTo(pass[0]).stopFrom(stop[0]);
                    case HIGHPASS -> FilterSpec.highPass(rateHz).stopTo(stop[0]).passFrom(pass[0]);
                    case BANDPASS ->
                        FilterSpec.bandPass(rateHz)
                                .stopTo(stop[0])
                                .passFrom(pass[0])
                                .passTo(pass[1])
                                .stopFrom(stop[1]);
                    case BANDSTOP ->
                        FilterSpec.bandStop(rateHz)
                                .passTo(pass[0])
                                .stopFrom(stop[0])
                                .stopTo(stop[1])
                                .passFrom(pass[1]);
                };
        if (given.has("attenuation")) {
            spec = spec.attenuationDb(given.decibels("attenuation"));
        }
        return given.has("ripple") ? spec.rippleDb(given.decibels("ripple")) : spec;
    }

    private static double[] edges(Parameters given, String key, BandType band) {
        int count = given.required(key).size();
        if (count != band.cutoffs()) {
            throw new ParameterException(
                    key,
                    key + " takes " + (band.cutoffs() == 1 ? "one value" : "two values, ascending,") + " for band "
                            + band + ", but has " + count + (count == 2 ? "; set band to bandpass or bandstop" : ""));
        }
        return given.frequencies(key, count);
    }

    private static void refuse(Parameters given, List<String> keys, String why) {
        for (String key : keys) {
            if (given.has(key)) {
                throw new ParameterException(key, key + " " + why);
            }
        }
    }
}
