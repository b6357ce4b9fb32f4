package io.tapline.formats.text;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What java.time knows of names such as {@code JST} or {@code Japan Standard Time}. All names are in upper case. */
final class ZoneNames {
    /** The names are collected in this year. It also stands in for the date of a time that has none. */
    static final LocalDate SOME_DAY = LocalDate.of(2024, 1, 15);

    private static final DateTimeFormatter SHORT = DateTimeFormatter.ofPattern("z", Locale.US);
    private static final DateTimeFormatter LONG = DateTimeFormatter.ofPattern("zzzz", Locale.US);

    /** Loading every zone's names takes most of a second, so it waits for the first name that is looked up. */
    private static final class All {
        /** For each name, the zones that use it, grouped by what it stands for there. */
        static final Map<String, Map<String, Set<String>>> ZONES = collect();
    }

    private ZoneNames() {}

    static boolean isKnown(String name) {
        return All.ZONES.containsKey(name);
    }

    /** The offset that the zone calls by this name, on the day or else in the nearest season that has the name. */
    static Optional<ZoneOffset> offsetIn(ZoneId zone, String name, LocalDate day) {
        return seasons(zone, day)
                .filter(time -> namesOf(time).contains(name))
                .map(ZonedDateTime::getOffset)
                .findFirst();
    }

    /**
     * The offsets that the name can mean on the day, each with the name written out. Java keeps a name for a zone that
     * has moved to another offset, as Amman has from EET, so a meaning has the offset of most of its zones.
     */
    static SortedMap<ZoneOffset, String> meanings(String name, LocalDate day) {
        SortedMap<ZoneOffset, String> meanings = new TreeMap<>();
        All.ZONES.getOrDefault(name, Map.of()).forEach((meaning, zones) -> zones.stream()
                .flatMap(zone -> offsetIn(ZoneId.of(zone), name, day).stream())
                .collect(groupingBy(offset -> offset, TreeMap::new, counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .ifPresent(most -> meanings.putIfAbsent(most.getKey(), meaning)));
        return meanings;
    }

    private static Map<String, Map<String, Set<String>>> collect() {
        Map<String, Map<String, Set<String>>> zones = new HashMap<>();
        for (String id : ZoneId.getAvailableZoneIds()) {
            seasons(ZoneId.of(id), SOME_DAY).forEach(time -> {
                for (String name : namesOf(time)) {
                    zones.computeIfAbsent(name, key -> new TreeMap<>())
                            .computeIfAbsent(LONG.format(time), key -> new TreeSet<>())
                            .add(id);
                }
            });
        }
        return zones;
    }

    private static Stream<ZonedDateTime> seasons(ZoneId zone, LocalDate day) {
        return IntStream.of(0, -1, 1, -91, 91, -182, 182)
                .mapToObj(days -> ZonedDateTime.of(day.plusDays(days), LocalTime.NOON, zone));
    }

    private static List<String> namesOf(ZonedDateTime time) {
        return List.of(
                SHORT.format(time).toUpperCase(Locale.ROOT), LONG.format(time).toUpperCase(Locale.ROOT));
    }
}
