package io.tapline.formats.text;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What follows a time of day, as in {@code PM}, {@code +01:00[Europe/Paris]} or {@code EDT 2024}.
 *
 * @param half {@code A} or {@code P} on a clock of twelve hours, and else a space
 * @param zone the offset if there is one, else the first name of a zone, else nothing
 * @param year empty, unless the year stands last
 */
record TimeSuffix(char half, String zone, String year) {
    private static final String NAME = "[A-Z]++(?:/[-+\\w]++)++|[A-Z]{1,5}+(?![A-Z])";
    private static final Pattern PARTS = Pattern.compile(
            "\\h*+(?:(?<half>[AP])\\.?M(?![A-Z])\\.?)?\\h*+(?<name>" + NAME + ")?\\h*+"
                    + "(?<offset>[-+]\\d\\d?(?::?\\d\\d)?)?\\h*+"
                    + "(?:(?<remark>" + NAME + ")|[\\[(](?<bracketed>.*)[\\])])?\\h*+(?<year>\\d{4})?",
            Pattern.CASE_INSENSITIVE);

    /** Null if the text is something else. Whether its zone exists is left to {@link Zones}. */
    static @Nullable TimeSuffix read(String text) {
        Matcher parts = PARTS.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        String zone = Stream.of("offset", "name", "remark", "bracketed")
                .map(parts::group)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
        String half = parts.group("half");
        return new TimeSuffix(
                half == null ? ' ' : Character.toUpperCase(half.charAt(0)),
                zone.strip(),
                Objects.requireNonNullElse(parts.group("year"), ""));
    }

    int hourOfDay(int hours) {
        return half == ' ' || hours > 12 ? hours : hours % 12 + (half == 'P' ? 12 : 0);
    }
}
