package io.tapline.formats.text;

import io.tapline.formats.BadRecordException;
import io.tapline.text.Text;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the zone that a time names by an offset, a region or an abbreviation. Not thread-safe. */
final class Zones {
    /**
     * Matches offsets and regions. Java also has ids such as CET, but those follow summer time, whereas CET in a
     * timestamp is a fixed offset.
     */
    private static final Pattern ID = Pattern.compile("(?i)Z|(UTC?|GMT)?([-+].*)?|.*/.*");

    private static final int MOST_KEPT = 1000;

    private record Key(String word, LocalDate day) {}

    private final ZoneId given;
    private final Map<Key, ZoneId> found = new HashMap<>();

    /** {@code given} is the zone of times that name none, and settles what an abbreviation means. Null is UTC. */
    Zones(@Nullable ZoneId given) {
        this.given = given == null ? ZoneOffset.UTC : given.normalized();
    }

    /** Whether the word has the form of an offset or a region, or is the name of some zone. */
    static boolean isZone(String word) {
        return ID.matcher(word).matches() || ZoneNames.isKnown(word.toUpperCase(Locale.ROOT));
    }

    /** The zone that the word means on the day, which is a {@link ZoneOffset} unless its clocks change. */
    ZoneId of(String word, LocalDate day) throws BadRecordException {
        if (word.isEmpty()) {
            return given;
        }
        Key key = new Key(word, day);
        ZoneId zone = found.get(key);
        if (zone == null) {
            zone = ID.matcher(word).matches() ? byId(word) : byName(word, day);
            if (found.size() == MOST_KEPT) {
                found.clear();
            }
            found.put(key, zone);
        }
        return zone;
    }

    private static ZoneId byId(String word) throws BadRecordException {
        boolean isRegion = word.contains("/");
        try {
            // Java wants two digits for the hours of +5:30 and +530.
            String offset = word.toUpperCase(Locale.ROOT).replaceFirst("([-+])(\\d:?\\d\\d)$", "$10$2");
            return ZoneId.of(isRegion ? word : offset).normalized();
        } catch (DateTimeException e) {
            throw isRegion
                    ? unknown(word)
                    : new BadRecordException(
                            "the zone " + Text.quoted(word) + " is not an offset from -18:00 to +18:00");
        }
    }

    private ZoneOffset byName(String word, LocalDate day) throws BadRecordException {
        String name = word.toUpperCase(Locale.ROOT);
        Optional<ZoneOffset> own = ZoneNames.offsetIn(given, name, day);
        if (own.isPresent()) {
            return own.get();
        }
        Map<ZoneOffset, String> meanings = ZoneNames.meanings(name, day);
        if (meanings.size() > 1) {
            throw new BadRecordException("the zone " + Text.quoted(word) + " could be "
                    + meanings.entrySet().stream()
                            .map(meaning -> meaning.getValue() + " (" + meaning.getKey() + ")")
                            .collect(Collectors.joining(" or "))
                    + "; give time-zone as the region that is meant, in the form Europe/London");
        }
        return meanings.keySet().stream().findFirst().orElseThrow(() -> unknown(word));
    }

    private static BadRecordException unknown(String word) {
        return new BadRecordException("the zone " + Text.quoted(word)
                + " is unknown; write an offset such as +01:00, or a region such as Europe/Berlin");
    }
}
