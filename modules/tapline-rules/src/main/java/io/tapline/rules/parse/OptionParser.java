package io.tapline.rules.parse;

import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.ParameterException;
import io.tapline.signal.StreamOptions;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads stream options from the parameters that flags and job files share. */
public final class OptionParser {
    public static final List<String> WORDS = List.of(
            "tolerance",
            "max-disorder",
            "max-fill",
            "grid",
            "stamps",
            "block-time",
            "wrap",
            "counter",
            "valid-range",
            "on-rewind",
            "align",
            "edges",
            "decimate",
            "max-latency",
            "idle-timeout");

    private OptionParser() {}

    /** Sets the options that {@code parameters} has, ignores its other keys, and throws {@link ParameterException}. */
    public static StreamOptions.Builder parse(Map<String, List<String>> parameters) {
        StreamOptions.Builder options = StreamOptions.builder();
        for (String name : WORDS) {
            List<String> values = parameters.get(name);
            if (values == null) {
                continue;
            }
            try {
                set(options, name, values);
            } catch (InvalidInputException e) {
                String message = String.valueOf(e.getMessage());
                throw new ParameterException(name, message.startsWith(name) ? message : name + ": " + message);
            }
        }
        return options;
    }

    private static void set(StreamOptions.Builder options, String name, List<String> values) {
        if (name.equals("valid-range") || name.equals("wrap")) {
            setRange(options, name, values);
            return;
        }
        if (values.size() != 1) {
            throw new InvalidInputException(name + " needs one value, but has " + values.size());
        }
        String value = values.get(0).strip();
        switch (name) {
            case "tolerance" -> options.tolerance(Units.duration(value));
            case "max-disorder" -> options.maxDisorder(Units.duration(value));
            case "max-fill" -> setMaxFill(options, value);
            case "grid" -> options.grid(choice(value, StreamOptions.Grid.values()));
            case "stamps" -> options.stamps(choice(value, StreamOptions.Stamps.values()));
            case "block-time" -> options.blockTime(choice(value, StreamOptions.BlockTime.values()));
            case "counter" -> options.counter(Parameters.choice(name, value, List.of(true, false)));
            case "on-rewind" -> options.onRewind(choice(value, StreamOptions.OnRewind.values()));
            case "align" -> options.align(choice(value, StreamOptions.Align.values()));
            case "edges" -> options.edges(choice(value, StreamOptions.Edges.values()));
            case "decimate" -> options.decimate(Units.wholeNumber(value));
            case "max-latency" -> options.maxLatency(Units.duration(value));
            case "idle-timeout" -> options.idleTimeout(Units.duration(value));
            default -> throw new IllegalArgumentException(name);
        }
    }

    private static void setRange(StreamOptions.Builder options, String name, List<String> values) {
        if (values.size() != 2) {
            throw new InvalidInputException(name + " needs two numbers: the least and the greatest value");
        }
        if (name.equals("wrap")) {
            options.wrap(Units.number(values.get(0)), Units.number(values.get(1)));
        } else {
            options.validRange(bound(values.get(0)), bound(values.get(1)));
        }
    }

    private static void setMaxFill(StreamOptions.Builder options, String value) {
        if (Units.isNumber(value)) {
            options.maxFill(Units.wholeNumber(value));
        } else {
            options.maxFill(Units.duration(value));
        }
    }

    /** A range may be open at one end: {@code inf}, or YAML's {@code .inf}. */
    private static double bound(String text) {
        if (text.strip().matches("(?i)[-+]?\\.?inf(inity)?")) {
            return text.contains("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return Units.number(text);
    }

    private static <E extends Enum<E>> E choice(String text, E[] choices) {
        List<String> names = Arrays.stream(choices)
                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = names.indexOf(text.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new InvalidInputException("'" + Text.printable(text) + "' is neither " + String.join(" nor ", names));
        }
        return choices[index];
    }
}
