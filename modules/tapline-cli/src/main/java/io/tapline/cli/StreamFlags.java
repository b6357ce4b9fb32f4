package io.tapline.cli;

import io.tapline.rules.parse.OptionParser;
import io.tapline.signal.StreamOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Option;

/** The stream options as flags. {@link OptionParser} gives them their meaning. */
final class StreamFlags {
    private final Map<String, List<String>> words = new HashMap<>();

    @Option(
            names = "--tolerance",
            paramLabel = "TIME",
            description = "How far a stamp may be from one period after the last, such as 5ms (default: inferred).")
    void tolerance(String value) {
        put("tolerance", value);
    }

    @Option(
            names = "--max-disorder",
            paramLabel = "TIME",
            description = "How far rows may be out of order (default: 2s, or 0 without a rate).")
    void maxDisorder(String value) {
        put("max-disorder", value);
    }

    @Option(
            names = "--max-fill",
            paramLabel = "N|TIME",
            description = "The longest gap to bridge, in samples or as a step such as 6h (default: 10).")
    void maxFill(String value) {
        put("max-fill", value);
    }

    @Option(
            names = "--grid",
            paramLabel = "NAME",
            description = "For a clock with no period: linear, hold or mean. It needs --rate.")
    void grid(String value) {
        put("grid", value);
    }

    @Option(
            names = "--stamps",
            paramLabel = "NAME",
            description = "With --grid, the stamps of the output: grid (default) or input.")
    void stamps(String value) {
        put("stamps", value);
    }

    @Option(
            names = "--block-time",
            paramLabel = "NAME",
            description = "Which sample of a packet its stamp belongs to: first (default) or last.")
    void blockTime(String value) {
        put("block-time", value);
    }

    @Option(
            names = "--wrap",
            paramLabel = "LOW,HIGH",
            description = "For angles: the range of one turn, such as 0,360.")
    void wrap(String value) {
        put("wrap", value);
    }

    @Option(names = "--counter", description = "For a meter that only rises: a lower value is a reset, and is bridged.")
    void counter(boolean value) {
        put("counter", String.valueOf(value));
    }

    @Option(names = "--valid-range", paramLabel = "MIN,MAX", description = "Values outside it count as missing.")
    void validRange(String value) {
        put("valid-range", value);
    }

    @Option(
            names = "--on-rewind",
            paramLabel = "NAME",
            description = "When the clock steps back: restart (default) or reject.")
    void onRewind(String value) {
        put("on-rewind", value);
    }

    @Option(
            names = "--align",
            paramLabel = "NAME",
            description = "centered removes the delay, and is the default where it can; causal keeps it.")
    void align(String value) {
        put("align", value);
    }

    @Option(names = "--edges", paramLabel = "NAME", description = "Beyond a segment's ends: hold (default) or zero.")
    void edges(String value) {
        put("edges", value);
    }

    @Option(names = "--decimate", paramLabel = "K", description = "Keeps each K-th sample.")
    void decimate(String value) {
        put("decimate", value);
    }

    // These two options concern wall-clock time, and have no effect on a recording. They are accepted so that any rule
    // of a job can be tried as it is.
    @Option(names = "--max-latency", hidden = true)
    void maxLatency(String value) {
        put("max-latency", value);
    }

    @Option(names = "--idle-timeout", hidden = true)
    void idleTimeout(String value) {
        put("idle-timeout", value);
    }

    /** The flags that were given, without their dashes. */
    Set<String> given() {
        return words.keySet();
    }

    /** The options that the flags set, checked. */
    StreamOptions.Builder parse() {
        return OptionParser.parse(words);
    }

    private void put(String word, String list) {
        words.put(word, List.of(list.split(",", -1)));
    }
}
