package io.tapline.rules.parse;

import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.ParameterException;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** The values of the flags or job-file keys that were given for a type. Every mistake is a {@link ParameterException}. */
public record Parameters(String type, Map<String, List<String>> values) {
    public boolean has(String word) {
        return values.containsKey(word);
    }

    /** Refuses those of {@code all} words that were given, but are not the type's {@code own}. */
    public void refuseForeign(List<String> all, List<String> own) {
        for (String word : all) {
            if (has(word) && !own.contains(word)) {
                throw new ParameterException(
                        word, word + " does not apply to type " + type + ", which takes " + String.join(", ", own));
            }
        }
    }

    public double frequency(String word) {
        return one(word, Units::frequencyHz);
    }

    public double[] frequencies(String word, int count) {
        return texts(word, count).stream()
                .mapToDouble(text -> parsed(word, text, Units::frequencyHz))
                .toArray();
    }

    public double number(String word, double fallback) {
        return has(word) ? one(word, Units::number) : fallback;
    }

    public double decibels(String word) {
        return one(word, text -> Units.number(text.replaceFirst("(?i)db\\s*$", "")));
    }

    public <T> T one(String word, Function<String, T> parser) {
        return parsed(word, texts(word, 1).get(0), parser);
    }

    public <T> T choice(String word, List<T> choices) {
        return choice(word, texts(word, 1).get(0), choices);
    }

    public static <T> T choice(String word, String text, List<T> choices) {
        String wanted = text.strip().toLowerCase(Locale.ROOT);
        List<String> names = choices.stream().map(String::valueOf).toList();
        if (!names.contains(wanted)) {
            throw new ParameterException(
                    word, word + " " + Text.quoted(text) + " is not one of " + String.join(", ", names));
        }
        return choices.get(names.indexOf(wanted));
    }

    private List<String> texts(String word, int count) {
        List<String> texts = required(word);
        if (texts.size() != count) {
            throw new ParameterException(
                    word,
                    word + " takes " + (count == 1 ? "one value" : "two values, ascending,") + " for type " + type
                            + ", but has " + texts.size());
        }
        return texts;
    }

    List<String> required(String word) {
        List<String> texts = values.get(word);
        if (texts == null) {
            String needs =
                    switch (word) {
                        case "rate" -> "the number of samples per second";
                        case "at" -> "the frequency to remove";
                        case "taps" -> "a list of numbers or a file of them";
                        case "window" -> "an odd number of samples, or a duration";
                        case "from" -> "the lowest frequency of its input";
                        case "to" -> "the new rate";
                        default ->
                            type.equals("derivative") ? "pass and stop" : "pass and stop, or cutoff and transition";
                    };
            throw new ParameterException(
                    word, word + " is missing: " + (type.isEmpty() ? "a rule" : "type " + type) + " needs " + needs);
        }
        return texts;
    }

    static <T> T parsed(String word, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (InvalidInputException e) {
            throw new ParameterException(word, word + " " + e.getMessage());
        }
    }
}
