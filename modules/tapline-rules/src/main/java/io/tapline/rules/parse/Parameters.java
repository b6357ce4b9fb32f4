package io.tapline.rules.parse;

import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.ParameterException;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The values of the flags or job-file keys that were given for a type. Every mistake is a {@link ParameterException}. */
public record Parameters(String type, Map<String, List<String>> values) {
    public boolean has(String name) {
        return values.containsKey(name);
    }

    /** Throws if a parameter was given that is among {@code all}, but is not one of this type's {@code own}. */
    public void refuseForeign(List<String> all, List<String> own) {
        for (String name : all) {
            if (has(name) && !own.contains(name)) {
                throw new ParameterException(
                        name, name + " does not apply to type " + type + ", which takes " + String.join(", ", own));
            }
        }
    }

    public double frequency(String name) {
        return one(name, Units::frequencyHz);
    }

    public double[] frequencies(String name, int count) {
        return texts(name, count).stream()
                .mapToDouble(text -> parsed(name, text, Units::frequencyHz))
                .toArray();
    }

    /** Two numbers, in either order. */
    public double[] range(String name) {
        List<String> texts = required(name);
        if (texts.size() != 2) {
            throw new ParameterException(
                    name, name + " takes two values for type " + type + ", but has " + texts.size());
        }
        return texts.stream()
                .mapToDouble(text -> parsed(name, text, Units::number))
                .toArray();
    }

    public double number(String name, double fallback) {
        return has(name) ? one(name, Units::number) : fallback;
    }

    public double decibels(String name) {
        return one(name, text -> Units.number(text.replaceFirst("(?i)db\\s*$", "")));
    }

    public <T> T one(String name, Function<String, T> parser) {
        return parsed(name, texts(name, 1).get(0), parser);
    }

    public <T> T choice(String name, List<T> choices) {
        return choice(name, texts(name, 1).get(0), choices);
    }

    public static <T> T choice(String name, String text, List<T> choices) {
        String wanted = text.strip().toLowerCase(Locale.ROOT);
        List<String> names = choices.stream().map(String::valueOf).toList();
        if (!names.contains(wanted)) {
            throw new ParameterException(
                    name, name + " " + Text.quoted(text) + " is not one of " + String.join(", ", names));
        }
        return choices.get(names.indexOf(wanted));
    }

    private List<String> texts(String name, int count) {
        List<String> texts = required(name);
        if (texts.size() != count) {
            throw new ParameterException(
                    name,
                    name + " takes " + (count == 1 ? "one value" : "two values, ascending,") + " for type " + type
                            + ", but has " + texts.size());
        }
        return texts;
    }

    /** Throws unless the parameter was given. {@code needs} says in words what it is. */
    public Parameters require(String name, String needs) {
        if (!has(name)) {
            throw new ParameterException(
                    name, name + " is missing: " + (type.isEmpty() ? "a rule" : "type " + type) + " needs " + needs);
        }
        return this;
    }

    List<String> required(String name) {
        String needs =
                switch (name) {
                    case "rate" -> "the number of samples per second";
                    case "at" -> "the frequency to remove";
                    case "taps" -> "a list of numbers or a file of them";
                    case "window" -> "an odd number of samples, or a duration";
                    case "from" -> "the lowest frequency of its input";
                    case "to" -> "the new rate";
                    default -> type.equals("derivative") ? "pass and stop" : "pass and stop, or cutoff and transition";
                };
        return Objects.requireNonNull(require(name, needs).values.get(name));
    }

    static <T> T parsed(String name, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (InvalidInputException e) {
            throw new ParameterException(name, name + " " + e.getMessage());
        }
    }
}
