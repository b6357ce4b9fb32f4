package io.tapline.cli;

import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.ParameterException;
import io.tapline.rules.parse.Parameters;
import io.tapline.rules.parse.StageParser;
import io.tapline.signal.Stages;
import io.tapline.signal.internal.rules.StagesHandle;
import io.tapline.text.Units;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The type and flags that specify a filter or another stage. {@link StageParser} gives them their meaning. */
final class StageFlags {
    /** The types of stage, as a command's help lists them. */
    static final String FILTERS = "lowpass, highpass, bandpass, bandstop, notch, taps, average, savgol, derivative,"
            + " integrate, butterworth, iir-notch, sections or smooth";

    static final String OTHER_STAGES =
            "median, despike, rms, envelope, resample, scale, deadband, summary, stuck or silent";

    private static final String NO_RATE = "none";

    private final Map<String, List<String>> words = new HashMap<>();

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            description = "Samples per second. A frequency is 50, 50Hz, 1.2kHz, 400rad/s or 1/5min. For filter, none"
                    + " takes each row at its own stamp.")
    private @Nullable String rate;

    @Option(names = "--pass", paramLabel = "HZ[,HZ]", description = "The pass edge; two for a band filter.")
    void pass(String value) {
        put("pass", value);
    }

    @Option(names = "--stop", paramLabel = "HZ[,HZ]", description = "The stop edge; two for a band filter.")
    void stop(String value) {
        put("stop", value);
    }

    @Option(
            names = "--cutoff",
            paramLabel = "HZ[,HZ]",
            description = "Instead of edges: the middle of each transition; for butterworth, where the gain is -3 dB.")
    void cutoff(String value) {
        put("cutoff", value);
    }

    @Option(
            names = "--transition",
            paramLabel = "HZ",
            description = "The width of each transition (notch default: 8%% of --at).")
    void transition(String value) {
        put("transition", value);
    }

    @Option(names = "--at", paramLabel = "HZ", description = "Notch, iir-notch: the frequency to remove.")
    void at(String value) {
        put("at", value);
    }

    @Option(
            names = "--width",
            paramLabel = "HZ",
            description = "Notch: the width of each stop band (default: 4%% of --at).")
    void width(String value) {
        put("width", value);
    }

    @Option(
            names = "--harmonics",
            paramLabel = "N",
            description = "Notch, iir-notch: how many multiples of --at to remove (default: 1).")
    void harmonics(String value) {
        put("harmonics", value);
    }

    @Option(names = "--taps", paramLabel = "LIST|FILE", description = "Type taps: your own coefficients.")
    void taps(String value) {
        putListOrFile("taps", value);
    }

    @Option(names = "--attenuation", paramLabel = "DB", description = "The least stop-band attenuation (default: 60).")
    void attenuation(String value) {
        put("attenuation", value);
    }

    @Option(
            names = "--ripple",
            paramLabel = "DB",
            description = "The most pass-band ripple, peak to peak (default: as small as the stop-band gain; for"
                    + " butterworth, 0.1).")
    void ripple(String value) {
        put("ripple", value);
    }

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "kaiser (default), equiripple, kaiser-formula or antoniou.")
    void method(String value) {
        put("method", value);
    }

    @Option(
            names = "--phase",
            paramLabel = "NAME",
            description = "linear (default) keeps the shape; minimum has the least delay.")
    void phase(String value) {
        put("phase", value);
    }

    @Option(
            names = "--band",
            paramLabel = "NAME",
            description = "Butterworth: lowpass (default), highpass, bandpass or bandstop.")
    void band(String value) {
        put("band", value);
    }

    @Option(names = "--order", paramLabel = "N", description = "Butterworth with --cutoff: the order (default: 2).")
    void order(String value) {
        put("order", value);
    }

    @Option(
            names = "--q",
            paramLabel = "Q",
            description = "Iir-notch: the frequency divided by the width at -3 dB (default: 30).")
    void quality(String value) {
        put("q", value);
    }

    @Option(names = "--sos", paramLabel = "LIST|FILE", description = "Type sections: rows of b0 b1 b2 a0 a1 a2.")
    void sos(String value) {
        putListOrFile("sos", value);
    }

    @Option(
            names = "--lag",
            paramLabel = "N|TIME",
            description = "Smooth: the time constant, in samples or as a time such as 30s.")
    void lag(String value) {
        put("lag", value);
    }

    @Option(
            names = "--window",
            paramLabel = "N|TIME",
            description = "Median, despike, average, savgol, rms: an odd count, or a time such as 300ms.")
    void window(String value) {
        put("window", value);
    }

    @Option(
            names = "--threshold",
            paramLabel = "K",
            description = "Despike: how many standard deviations make a spike (default: 3).")
    void threshold(String value) {
        put("threshold", value);
    }

    @Option(
            names = "--min-spike",
            paramLabel = "SIZE",
            description = "Despike: the least size of a spike (default: 0).")
    void minSpike(String value) {
        put("min-spike", value);
    }

    @Option(names = "--degree", paramLabel = "N", description = "Savgol: the degree of the polynomial (default: 2).")
    void degree(String value) {
        put("degree", value);
    }

    @Option(
            names = "--from",
            paramLabel = "HZ|A,B",
            description = "Envelope: the lowest frequency of its input. Scale: two inputs.")
    void from(String value) {
        put("from", value);
    }

    @Option(
            names = "--to",
            paramLabel = "HZ|C,D",
            description = "Resample: the new rate. Scale: the outputs for --from.")
    void to(String value) {
        put("to", value);
    }

    @Option(names = "--gain", paramLabel = "K", description = "Scale: the factor (default: 1).")
    void gain(String value) {
        put("gain", value);
    }

    @Option(names = "--offset", paramLabel = "X", description = "Scale: what is added after the gain (default: 0).")
    void offset(String value) {
        put("offset", value);
    }

    @Option(names = "--change", paramLabel = "SIZE", description = "Deadband: the least change that is written.")
    void change(String value) {
        put("change", value);
    }

    @Option(
            names = "--at-least-every",
            paramLabel = "TIME",
            description = "Deadband: writes a sample after this time, even if it has not changed.")
    void atLeastEvery(String value) {
        put("at-least-every", value);
    }

    @Option(names = "--times", paramLabel = "N", description = "Integrate: 1 (default) or 2 times.")
    void times(String value) {
        put("times", value);
    }

    @Option(names = "--every", paramLabel = "TIME", description = "Summary: the length of a window, or segment.")
    void every(String value) {
        put("every", value);
    }

    @Option(
            names = "--take",
            paramLabel = "LIST",
            description =
                    "Summary: any of count, mean, min, max, std, rms, peak, peak-to-peak, crest, kurtosis and frequency.")
    void take(String value) {
        put("take", value);
    }

    @Option(
            names = "--bands",
            paramLabel = "NAME=FROM:TO[,...]",
            description = "Summary: bands of frequencies, each of which gives its RMS.")
    void bands(String value) {
        put("bands", value);
    }

    @Option(names = "--after", paramLabel = "TIME", description = "Stuck, silent: the time after which it gives 1.")
    void after(String value) {
        put("after", value);
    }

    @Option(
            names = "--within",
            paramLabel = "SIZE",
            description = "Stuck: how far values may stray and still count as stuck (default: 0).")
    void within(String value) {
        put("within", value);
    }

    /** The value of {@code --rate}, if a frequency was given. */
    OptionalDouble rateHz() {
        return wantsNoRate() ? OptionalDouble.empty() : parseRate(rate);
    }

    /** Whether {@code --rate none} was given. */
    boolean wantsNoRate() {
        return NO_RATE.equalsIgnoreCase(rate);
    }

    static OptionalDouble parseRate(@Nullable String rate) {
        try {
            return rate == null ? OptionalDouble.empty() : OptionalDouble.of(Units.frequencyHz(rate));
        } catch (InvalidInputException e) {
            throw new InvalidInputException("rate " + e.getMessage(), e);
        }
    }

    /** The flags that were given besides {@code --rate}, without their dashes. */
    Set<String> given() {
        return words.keySet();
    }

    /** Designs the one stage for the rate in {@code --rate}. */
    Stages stages(String type) {
        String known = Parameters.choice("type", type, StageParser.TYPES);
        double rateHz = rateHz().orElseThrow(() -> new InvalidInputException("--rate is missing: type " + known
                + (needsRate(known)
                        ? " needs the number of samples per second"
                        : " filters without a rate; only the response that design prints and plots needs one")));
        return stages(known, rateHz);
    }

    /** Designs the one stage for a rate that may have been inferred. */
    Stages stages(String type, double rateHz) {
        return appendTo(Stages.at(rateHz), type);
    }

    /** Throws a {@link ParameterException} with the word {@code rate} if the stage needs one. */
    Stages stagesWithoutRate(String type) {
        return appendTo(Stages.withoutRate(), type);
    }

    /** Whether the stage lacks a rate if it gets none. Any other mistake is reported when it is designed. */
    boolean needsRate(String type) {
        try {
            stagesWithoutRate(type);
            return false;
        } catch (InvalidInputException e) {
            return e instanceof ParameterException mistake && mistake.word().equals("rate");
        }
    }

    /** Whether the stage needs a rate only because its window is a time. */
    boolean needsRateOnlyForWindow(String type) {
        StageFlags counted = new StageFlags();
        counted.words.putAll(words);
        counted.words.replace("window", List.of("9"));
        return needsRate(type) && !counted.needsRate(type);
    }

    private Stages appendTo(Stages start, String type) {
        try {
            return StagesHandle.append(start, StageParser.design(start.rateHz(), type, words, Path.of("")));
        } catch (ParameterException e) {
            String message = String.valueOf(e.getMessage());
            throw message.startsWith(e.word() + " is missing") ? new ParameterException(e.word(), "--" + message) : e;
        }
    }

    /** A heading, such as "Tapline lowpass filter". */
    static String title(String type) {
        return "Tapline " + type + " filter";
    }

    private void putListOrFile(String word, String value) {
        put(word, value);
        if (new File(value).isFile()) {
            // A file's name may hold commas or look like a number.
            words.put(word, List.of(Units.isNumber(value) ? "./" + value : value));
        }
    }

    private void put(String word, String list) {
        words.put(word, List.of(list.split(",", -1)));
    }
}
