package io.tapline.recordings.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column's name, or its entry in a row of units, with what that text suggests about the column.
 *
 * @param text as the file has it
 */
public record ColumnName(String text) {
    private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]+");
    private static final Pattern HUMP = Pattern.compile("(?<=\\p{Ll}{2})(?=\\p{Lu})");
    private static final Pattern BRACKETS = Pattern.compile("[(\\[][^(\\[]*[)\\]]");
    private static final Pattern UNIT = Pattern.compile(
            "[(\\[].*[)\\]]|\\S{0,6}[\u00b0%/]\\S{0,6}|.*(yyyy|hh:mm).*|[kmun]?(v|a|w|g|m|t|hz|pa)|volts?|amperes?|hpa|m?bar"
                    + "|deg ?[cf]?|[cfk]|rad|db|rpm|counts?|lux|ppm|utc|ts|rn|smp|avg|sequence|yr|mo|dy|mn|\\d+[sdn]|-");
    private static final Set<String> DATE_WORDS =
            Set.of("date", "datetime", "datum", "day", "fecha", "yyyymmdd", "yymmdd");
    private static final Set<String> TIME_WORDS = Set.of(
            "time",
            "times",
            "timestamp",
            "timestamps",
            "datetime",
            "date",
            "stamp",
            "epoch",
            "elapsed",
            "uptime",
            "unixtime",
            "zeit",
            "zeitstempel",
            "uhrzeit",
            "datum",
            "tijd",
            "temps",
            "tiempo",
            "tempo",
            "tid",
            "czas",
            "\u65f6\u95f4",
            "\u6642\u9593",
            "\u0432\u0440\u0435\u043c\u044f");
    private static final Set<String> ARRIVAL_WORDS =
            Set.of("cloud", "server", "host", "gateway", "received", "recv", "arrival", "ingested", "uploaded");
    private static final Set<String> TIME_HINTS = Set.of("t", "ts", "utc", "unix", "at");
    private static final Pattern IDENTIFIER = Pattern.compile(".+ (id|no|nr|number)|stn|site|serial|table");
    private static final Pattern FAULT = Pattern.compile(
            "err(or)?\\d*|ovf|ovl|ol|over(load|flow|range)?|under(flow|range)|fault|fail(ed)?|invalid|bad|timeout|nodata");
    private static final Pattern SENSOR = Pattern.compile(
            "(sensor|device|dev|station|channel|node|tag|series|mote|machine|asset|entity|meter|probe)(id|name|no|number)?|id");
    private static final Set<String> SENSOR_OR_VALUES =
            Set.of("sensor", "channel", "probe", "meter", "dev", "node", "series", "tag");
    private static final Pattern SCALED_UNIT =
            Pattern.compile("[(\\[]\\s*[x*\u00d7]?\\s*(?!1(\\.0+)?\\s*\\p{L})\\d[\\d.,/]*\\s*[mun]?s(ec)?\\s*[)\\]]");
    private static final Pattern COUNTER = Pattern.compile(
            "|(sample|row|record|packet|frame|seq|sequence)?(index|idx|no|nr|num|number|count|counter|id)?|[inx]|unnamed0");

    /** The name without case, spaces and punctuation. */
    public String key() {
        return NOT_A_LETTER.matcher(fold(text)).replaceAll("");
    }

    /** The {@link #key} without a unit in brackets. */
    public String bareKey() {
        return new ColumnName(BRACKETS.matcher(fold(text)).replaceAll("")).key();
    }

    public boolean isTime() {
        return words().stream().anyMatch(TIME_WORDS::contains);
    }

    /** Whether the name is a word for time and nothing else. */
    public boolean isOnlyTime() {
        return TIME_WORDS.contains(bareKey());
    }

    /**
     * Whether the name may mean time, as {@code t}, {@code created_at} and {@code millis} do, but could also be a
     * measurement's.
     */
    public boolean hintsAtTime() {
        boolean otherUnit = !key().equals(bareKey()) && timeUnit() == null;
        return !otherUnit
                && (words().stream().anyMatch(TIME_HINTS::contains)
                        || unitOf(bareKey()) != null
                        || key().equals("xvalue"));
    }

    public boolean isDate() {
        return words().stream().anyMatch(DATE_WORDS::contains);
    }

    public boolean isArrival() {
        return words().stream().anyMatch(ARRIVAL_WORDS::contains);
    }

    public boolean isSensor() {
        return SENSOR.matcher(key()).matches();
    }

    /**
     * Whether the name is an identifier's, such as {@code STATIONS_ID} or {@code site_no}, whose numbers measure
     * nothing.
     */
    public boolean isIdentifier() {
        return IDENTIFIER.matcher(String.join(" ", words())).matches();
    }

    /** Whether the text is an error word that instruments print in place of a value, such as {@code OVF}. */
    boolean isFault() {
        return FAULT.matcher(key()).matches();
    }

    /** Whether the name could head either sensor names or one sensor's values, as {@code channel} can. */
    public boolean suitsValues() {
        return SENSOR_OR_VALUES.contains(key());
    }

    /** Whether the unit has a factor, as in {@code Time (10 ms)}. */
    public boolean hasScaledUnit() {
        return SCALED_UNIT.matcher(fold(text)).find();
    }

    /** Whether a column that counts the rows could have this name. */
    public boolean suitsCounter() {
        return COUNTER.matcher(key()).matches();
    }

    public boolean isUnit() {
        return unitOf(key()) != null || UNIT.matcher(fold(text)).matches();
    }

    /** The unit in names such as {@code Time (s)}, {@code time_ms} and {@code seconds}. */
    @Nullable
    public TimeUnit timeUnit() {
        for (String word : words()) {
            TimeUnit unit = unitOf(word);
            if (unit != null) {
                return unit;
            }
        }
        return null;
    }

    private List<String> words() {
        return Stream.of(NOT_A_LETTER.split(fold(HUMP.matcher(text).replaceAll(" ")), -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private static String fold(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replace('\u03bc', 'u');
    }

    private static @Nullable TimeUnit unitOf(String word) {
        return switch (word) {
            case "s", "sec", "secs", "second", "seconds" -> TimeUnit.SECONDS;
            case "ms", "msec", "millis", "millisecond", "milliseconds" -> TimeUnit.MILLISECONDS;
            case "us", "usec", "micros", "microsecond", "microseconds" -> TimeUnit.MICROSECONDS;
            case "ns", "nsec", "nanos", "nanosecond", "nanoseconds" -> TimeUnit.NANOSECONDS;
            case "min", "mins", "minutes" -> TimeUnit.MINUTES;
            case "h", "hr", "hrs", "hours" -> TimeUnit.HOURS;
            case "d", "days" -> TimeUnit.DAYS;
            default -> null;
        };
    }
}
