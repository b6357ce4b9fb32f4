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

/** Designs a filter from the words that flags and job files share. Every mistake is a {@link ParameterException}. */
public final class FilterParser {
    public static final List<String> TYPES = List.of("lowpass", "highpass", "bandpass", "bandstop", "notch", "taps");

    private static final List<String> EDGE_WORDS = List.of("pass", "stop", "cutoff", "transition");
    private static final List<String> NOTCH_WORDS = List.of("at", "width", "transition", "harmonics");
    private static final List<String> QUALITY_WORDS = List.of("attenuation", "ripple", "method", "phase");

    /** Every word of a filter but {@code type}. */
    public static final List<String> WORDS = Stream.of(
                    List.of("rate"), EDGE_WORDS, NOTCH_WORDS, List.of("taps"), QUALITY_WORDS)
            .flatMap(List::stream)
            .distinct()
            .toList();

    private static final int MAX_HARMONICS = 1000;
    private static final double NOTCH_WIDTH = 0.04;
    private static final double NOTCH_TRANSITION = 0.08;

    private final String type;
    private final Parameters words;

    private FilterParser(String type, Map<String, List<String>> words) {
        this.type = type;
        this.words = new Parameters(type, words);
    }

    /**
     * Designs the filter.
     *
     * @param words the values of each word that was given; keys outside {@link #WORDS} are ignored
     * @param base the folder that the path of a taps file starts at
     */
    public static FirFilter design(String type, Map<String, List<String>> words, Path base) {
        String known = Parameters.choice("type", type, TYPES);
        return new FilterParser(known, words).design(base);
    }

    private FirFilter design(Path base) {
        words.refuseForeign(WORDS, wordsOf(type));
        double rateHz = words.frequency("rate");
        if (type.equals("taps")) {
            return FirFilter.of(rateHz, taps(base));
        }
        try {
            return withQuality(type.equals("notch") ? notch(rateHz) : bands(rateHz))
                    .design();
        } catch (ParameterException e) {
            // Edges that were derived from other words are those words' fault.
            boolean derived = (words.has("at") || words.has("cutoff"))
                    && List.of("pass", "stop").contains(e.word());
            throw derived ? new ParameterException("transition", String.valueOf(e.getMessage())) : e;
        }
    }

    /** The words that a type takes. */
    public static List<String> wordsOf(String type) {
        List<String> own = new ArrayList<>(List.of("rate"));
        if (type.equals("taps")) {
            own.add("taps");
        } else {
            own.addAll(type.equals("notch") ? NOTCH_WORDS : EDGE_WORDS);
            own.addAll(QUALITY_WORDS);
        }
        return own;
    }

    private FilterSpec bands(double rateHz) {
        int transitions = type.startsWith("band") ? 2 : 1;
        boolean passes = type.equals("lowpass") || type.equals("bandstop");
        double[] edges = words.has("cutoff") || words.has("transition")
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
            boolean derived = words.has("cutoff") && !e.word().equals("rate");
            throw derived
                    ? new ParameterException("cutoff", "with edges at cutoff ± transition/2, " + e.getMessage())
                    : e;
        }
    }

    private double[] edges(int count, boolean passesFirst) {
        double[] pass = words.frequencies("pass", count);
        double[] stop = words.frequencies("stop", count);
        double[] outer = passesFirst ? pass : stop;
        double[] inner = passesFirst ? stop : pass;
        return count == 1 ? new double[] {outer[0], inner[0]} : new double[] {outer[0], inner[0], inner[1], outer[1]};
    }

    private double[] edgesAroundCutoffs(int count) {
        if (words.has("pass") || words.has("stop")) {
            throw new ParameterException(
                    words.has("cutoff") ? "cutoff" : "transition",
                    "give either pass and stop, or cutoff and transition, not a mix");
        }
        double[] cutoffs = words.frequencies("cutoff", count);
        double width = words.frequency("transition");
        if (width <= 0) {
            throw new ParameterException("transition", "transition must be above 0 Hz, but is " + Units.hertz(width));
        }
        return Arrays.stream(cutoffs)
                .flatMap(cutoff -> Arrays.stream(new double[] {cutoff - width / 2, cutoff + width / 2}))
                .toArray();
    }

    private FilterSpec notch(double rateHz) {
        double at = words.frequency("at");
        if (at <= 0) {
            throw new ParameterException(
                    "at", "at must be above 0 Hz, but is " + Units.hertz(at) + "; a highpass removes an offset");
        }
        double harmonics = words.number("harmonics", 1);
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
                .width(words.has("width") ? words.frequency("width") : NOTCH_WIDTH * at)
                .transition(words.has("transition") ? words.frequency("transition") : NOTCH_TRANSITION * at);
    }

    private FilterSpec withQuality(FilterSpec bands) {
        FilterSpec spec = bands;
        if (words.has("attenuation")) {
            spec = spec.attenuationDb(words.decibels("attenuation"));
        }
        if (words.has("ripple")) {
            spec = spec.rippleDb(words.decibels("ripple"));
        }
        if (words.has("method")) {
            spec = spec.method(words.choice("method", List.of(Method.values())));
        }
        if (words.has("phase")) {
            spec = spec.phase(words.choice("phase", List.of(Phase.values())));
        }
        return spec;
    }

    private double[] taps(Path base) {
        List<String> values = words.required("taps");
        if (values.size() == 1 && !Units.isNumber(values.get(0))) {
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
