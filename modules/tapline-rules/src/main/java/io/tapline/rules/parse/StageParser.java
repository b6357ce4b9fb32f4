package io.tapline.rules.parse;

import io.tapline.design.internal.ParameterException;
import io.tapline.signal.Stages;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.signal.internal.rules.StagesHandle;
import io.tapline.signal.internal.stages.Convolve;
import io.tapline.signal.internal.stages.Despike;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.WindowStage;
import io.tapline.text.Units;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The registry of stages: makes one from the type and the keys that flags and job files share. Every mistake is a {@link
 * ParameterException}.
 */
public final class StageParser {

    private static final int SAVGOL_DEGREE = 2;

    private record Type(String name, List<String> words, BiFunction<Stages, Keys, Stages> add) {}

    private static final List<Type> BESIDES_FILTERS = List.of(
            new Type("median", List.of("window"), (chain, keys) -> chain.median(keys.window())),
            new Type("despike", List.of("window", "threshold", "min-spike"), StageParser::despike),
            new Type("average", List.of("window"), (chain, keys) -> chain.average(keys.window())),
            new Type(
                    "savgol", List.of("window", "degree"), (chain, keys) -> chain.savgol(keys.window(), keys.degree())),
            new Type("rms", List.of("window"), (chain, keys) -> chain.rms(keys.window())),
            new Type(
                    "derivative",
                    List.of("pass", "stop", "attenuation"),
                    (chain, keys) -> chain.derivative(keys.hertz("pass"), keys.hertz("stop"), keys.attenuation())),
            new Type(
                    "envelope",
                    List.of("from", "attenuation"),
                    (chain, keys) -> chain.envelope(keys.hertz("from"), keys.attenuation())),
            new Type(
                    "resample",
                    List.of("to", "attenuation"),
                    (chain, keys) -> chain.resample(keys.hertz("to"), keys.attenuation())),
            new Type(
                    "butterworth",
                    RecursiveParser.BUTTERWORTH_KEYS,
                    (chain, keys) -> chain.filter(RecursiveParser.butterworth(keys.evenRateHz(), keys.words()))),
            new Type(
                    "iir-notch",
                    RecursiveParser.NOTCH_KEYS,
                    (chain, keys) -> chain.filter(RecursiveParser.notch(keys.evenRateHz(), keys.words()))),
            new Type(
                    "sections",
                    RecursiveParser.SECTIONS_KEYS,
                    (chain, keys) ->
                            chain.filter(RecursiveParser.sections(keys.evenRateHz(), keys.words(), keys.base()))),
            new Type("smooth", List.of("lag"), TagStageParser::smooth),
            new Type("scale", List.of("gain", "offset", "from", "to"), TagStageParser::scale),
            new Type("deadband", List.of("change", "at-least-every"), TagStageParser::deadband),
            new Type("integrate", List.of("pass", "times", "attenuation"), StageParser::integrate),
            new Type("summary", List.of("every", "take", SummaryParser.BANDS), SummaryParser::parse),
            new Type("stuck", List.of("after", "within"), TagStageParser::stuck),
            new Type("silent", List.of("after"), TagStageParser::silent));

    public static final List<String> TYPES = Stream.concat(
                    FilterParser.TYPES.stream(), BESIDES_FILTERS.stream().map(Type::name))
            .toList();

    /** Every word of a stage but {@code type} and {@code rate}. */
    public static final List<String> WORDS = Stream.concat(
                    FilterParser.WORDS.stream(), BESIDES_FILTERS.stream().flatMap(type -> type.words().stream()))
            .filter(word -> !word.equals("rate"))
            .distinct()
            .toList();

    private StageParser() {}

    /**
     * Designs a stage for the end of a chain.
     *
     * @param rateHz 0 in a rule without a rate
     * @param words the values of each word that was given; keys outside {@link #WORDS} are ignored
     * @param base the folder that the path of a taps file starts at
     */
    public static Stage design(double rateHz, String type, Map<String, List<String>> words, Path base) {
        Parameters given = new Parameters(Parameters.choice("type", type, TYPES), words);
        Keys keys = new Keys(given, rateHz, base);
        Stages start = rateHz == 0 ? Stages.withoutRate() : Stages.at(rateHz);
        for (Type known : BESIDES_FILTERS) {
            if (known.name().equals(given.type())) {
                given.refuseForeign(WORDS, known.words());
                return StagesHandle.listOf(known.add().apply(start, keys))
                        .stages()
                        .get(0);
            }
        }
        given.refuseForeign(
                WORDS.stream()
                        .filter(word -> !FilterParser.WORDS.contains(word))
                        .toList(),
                FilterParser.wordsOf(given.type()));
        Map<String, List<String>> withRate = new HashMap<>(words);
        withRate.put("rate", List.of(Double.toString(keys.evenRateHz())));
        return new Convolve(FilterParser.design(type, withRate, base));
    }

    private static Stages integrate(Stages chain, Keys keys) {
        Parameters given = keys.words().require("pass", "the band in which to integrate, such as [10, 1000]");
        double[] band = given.frequencies("pass", 2);
        int times = given.has("times") ? given.one("times", Units::wholeNumber) : 1;
        return chain.integrate(band[0], band[1], times, keys.attenuation());
    }

    private static Stages despike(Stages chain, Keys keys) {
        return chain.despike(
                keys.words().has("window") ? keys.window() : Despike.WINDOW,
                keys.words().number("threshold", Despike.THRESHOLD),
                keys.words().number("min-spike", 0));
    }

    /** The keys that were given for a stage, the rate of its input, and the folder that paths start at. */
    record Keys(Parameters words, double rateHz, Path base) {
        /** The rate, for a stage that cannot do without one. */
        double evenRateHz() {
            return new StageList(rateHz, List.of()).rateFor("type " + words.type());
        }

        int window() {
            return words.one("window", String::strip).matches("[-+]?[\\d.]+")
                    ? WindowStage.checked(words.one("window", Units::wholeNumber))
                    : WindowStage.samplesIn(words.one("window", Units::duration), rateHz);
        }

        int degree() {
            return words.has("degree") ? words.one("degree", Units::wholeNumber) : SAVGOL_DEGREE;
        }

        double hertz(String word) {
            return words.frequency(word);
        }

        double attenuation() {
            return words.has("attenuation") ? words.decibels("attenuation") : Stage.ATTENUATION_DB;
        }
    }
}
