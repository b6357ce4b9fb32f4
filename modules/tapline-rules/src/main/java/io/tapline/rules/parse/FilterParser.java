package io.tapline.rules.parse;

import io.tapline.design.Band;
import io.tapline.design.FilterSpec;
import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.design.Method;
import io.tapline.design.Phase;
import io.tapline.design.internal.ParameterException;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Designs a filter from the parameters that flags and job files share. Every mistake is a {@link ParameterException}.
 */
public final class FilterParser {
    public static final List<String> TYPES = List.of("lowpass", "highpass", "bandpass", "bandstop", "notch", "taps");

    private static final List<String> EDGE_PARAMETERS = List.of("pass", "stop", "cutoff", "transition");
    private static final List<String> NOTCH_PARAMETERS = List.of("at", "width", "transition", "harmonics");
    private static final List<String> QUALITY_PARAMETERS = List.of("attenuation", "ripple", "method", "phase");

    /** The names of all filter parameters except {@code type}. */
    public static final List<String> WORDS = Stream.of(
                    List.of("rate"), EDGE_PARAMETERS, NOTCH_PARAMETERS, List.of("taps"), QUALITY_PARAMETERS)
            .flatMap(List::stream)
            .distinct()
            .toList();

    private static final int MAX_HARMONICS = 1000;
    private static final double NOTCH_WIDTH = 0.04;
    private static final double NOTCH_TRANSITION = 0.08;

    private final String type;
    private final Parameters parameters;

    private FilterParser(String type, Map<String, List<String>> parameters) {
        this.type = type;
        this.parameters = new Parameters(type, parameters);
    }

    /**
     * Designs the filter.
     *
     * @param parameters the values of each parameter that was given; keys outside {@link #WORDS} are ignored
     * @param base the folder that the path of a taps file starts at
     */
    public static FirFilter design(String type, Map<String, List<String>> parameters, Path base) {
        String known = Parameters.choice("type", type, TYPES);
        return new FilterParser(known, parameters).design(base);
    }

    private FirFilter design(Path base) {
        parameters.refuseForeign(WORDS, wordsOf(type));
        double rateHz = parameters.frequency("rate");
        if (type.equals("taps")) {
            return FirFilter.of(rateHz, taps(base));
        }
        try {
            return withQuality(type.equals("notch") ? notch(rateHz) : bands(rateHz))
                    .design();
        } catch (ParameterException e) {
            // The user gave no band edges here, so the error names the parameter from which they were derived.
            boolean derived = (parameters.has("at") || parameters.has("cutoff"))
                    && List.of("pass", "stop").contains(e.word());
            throw derived ? new ParameterException("transition", String.valueOf(e.getMessage())) : e;
        }
    }

    /** The names of the parameters that a filter type takes. */
    public static List<String> wordsOf(String type) {
        List<String> own = new ArrayList<>(List.of("rate"));
        if (type.equals("taps")) {
            own.add("taps");
        } else {
            own.addAll(type.equals("notch") ? NOTCH_PARAMETERS : EDGE_PARAMETERS);
            own.addAll(QUALITY_PARAMETERS);
        }
        return own;
    }

    private FilterSpec bands(double rateHz) {
        int transitions = type.startsWith("band") ? 2 : 1;
        boolean passes = type.equals("lowpass") || type.equals("bandstop");
        double[] edges = parameters.has("cutoff") || parameters.has("transition")
                ? edgesAroundCutoffs(transitions)
                : edges(transitions, passes);
        Band[] bands = new Band[transitions + 1];
        for (int i = 0; i <= transitions; i++) {
            bands[i] = new Band(passes, i == 0 ? 0 : edges[2 * i - 1], i == transitions ? rateHz / 2 : edges[2 * i]);
            passes = !passes;
        }
        try {
            return FilterSpec.of(rateHz, bands);
        } catch (ParameterException e) {
            boolean derived = parameters.has("cutoff") && !e.word().equals("rate");
            throw derived
                    ? new ParameterException("cutoff", "with edges at cutoff ± transition/2, " + e.getMessage())
                    : e;
        }
    }

    private double[] edges(int count, boolean passesFirst) {
        double[] pass = parameters.frequencies("pass", count);
        double[] stop = parameters.frequencies("stop", count);
        double[] outer = passesFirst ? pass : stop;
        double[] inner = passesFirst ? stop : pass;
        return count == 1 ? new double[] {outer[0], inner[0]} : new double[] {outer[0], inner[0], inner[1], outer[1]};
    }

    private double[] edgesAroundCutoffs(int count) {
        if (parameters.has("pass") || parameters.has("stop")) {
            throw new ParameterException(
                    parameters.has("cutoff") ? "cutoff" : "transition",
                    "give either pass and stop, or cutoff and transition, not a mix");
        }
        double[] cutoffs = parameters.frequencies("cutoff", count);
        double width = parameters.frequency("transition");
        if (width <= 0) {
            throw new ParameterException("transition", "transition must be above 0 Hz, but is " + Units.hertz(width));
        }
        return Arrays.stream(cutoffs)
                .flatMap(cutoff -> Arrays.stream(new double[] {cutoff - width / 2, cutoff + width / 2}))
                .toArray();
    }

    private FilterSpec notch(double rateHz) {
        double at = parameters.frequency("at");
        if (at <= 0) {
            throw new ParameterException(
                    "at", "at must be above 0 Hz, but is " + Units.hertz(at) + "; a highpass removes an offset");
        }
        double harmonics = parameters.number("harmonics", 1);
        if (harmonics < 1 || harmonics > MAX_HARMONICS || harmonics != Math.rint(harmonics)) {
            throw new ParameterException(
                    "harmonics",
                    "harmonics must be a whole number from 1 to " + MAX_HARMONICS + ", but is "
                            + Text.rounded(harmonics, 6));
        }
        long fitting = IntStream.rangeClosed(1, (int) harmonics)
                .filter(k -> k * at <= Math.nextUp(rateHz / 2))
                .count();
        if (fitting >= 1 && harmonics > fitting) {
            throw new ParameterException(
                    "harmonics",
                    "harmonic " + (fitting + 1) + ", at " + Units.hertz((fitting + 1) * at)
                            + ", is above the Nyquist frequency, " + Units.hertz(rateHz / 2)
                            + "; harmonics can be at most " + fitting);
        }
        return FilterSpec.notch(rateHz)
                .at(IntStream.rangeClosed(1, (int) harmonics)
                        .mapToDouble(k -> k * at)
                        .toArray())
                .width(parameters.has("width") ? parameters.frequency("width") : NOTCH_WIDTH * at)
                .transition(parameters.has("transition") ? parameters.frequency("transition") : NOTCH_TRANSITION * at);
    }

    private FilterSpec withQuality(FilterSpec bands) {
        FilterSpec spec = bands;
        if (parameters.has("attenuation")) {
            spec = spec.attenuationDb(parameters.decibels("attenuation"));
        }
        if (parameters.has("ripple")) {
            spec = spec.rippleDb(parameters.decibels("ripple"));
        }
        if (parameters.has("method")) {
            spec = spec.method(parameters.choice("method", List.of(Method.values())));
        }
        if (parameters.has("phase")) {
            spec = spec.phase(parameters.choice("phase", List.of(Phase.values())));
        }
        return spec;
    }

    private double[] taps(Path base) {
        List<String> values = parameters.required("taps");
        if (CoefficientKeys.namesFile("taps", values)) {
            try {
                return TapsFile.read(base.resolve(values.get(0)));
            } catch (InvalidInputException | InvalidPathException e) {
                throw new ParameterException("taps", String.valueOf(e.getMessage()));
            }
        }
        return values.stream()
                .mapToDouble(text -> Parameters.parsed("taps", text, Units::number))
                .toArray();
    }
}
