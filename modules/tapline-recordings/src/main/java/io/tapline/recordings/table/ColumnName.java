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
    private static final Pattern HUMP = Pattern.compile("(?<=\\p{Ll}{2}|\\p{Ll}In)(?=\\p{Lu})");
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
    private static final Pattern ARRIVAL = Pattern.compile(
            "cloud|server|host|gateway|gw|rx|recv|(receiv|arriv|ingest|upload|publish|processed|insert|enqueue).*");
    private static final Pattern TIME_FILLER =
            Pattern.compile("tv|in|of|offset|delta|dt|rel|relative|frac|fraction|sub|part|header|field");
    private static final String ID = "( ?(id|name|no|number|eui|uid|uuid|alias))?";
    private static final Pattern DEVICE = Pattern.compile(
            "(.* )?(device|dev|station|node|mote|machine|asset|entity|meter|thing|host|vehicle|logger|eui|mac|imei|serial|sn|vin)"
                    + ID);
    private static final Pattern CHANNEL = Pattern.compile(
            "name|(.* )?(sensor|channel|tag|series|probe|metric|measurement|signal|property|parameter|variable|quantity|axis)"
                    + ID);
    private static final Pattern CIRCUMSTANCE = Pattern.compile(
            "(.* )?((session|run|trace|span|batch|boot|request|correlation|message|msg|event|transaction|connection)"
                    + ID + "|units?|uom|status|state|mode|fw|firmware|version|schema|quality|note|error|content|op)");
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

    /** Whether every word is about time, as in {@code offsetInNanos} and {@code dt}, but not {@code latency_ms}. */
    public boolean namesOnlyTime() {
        return !words().isEmpty()
                && words().stream()
                        .allMatch(word -> TIME_WORDS.contains(word)
                                || TIME_HINTS.contains(word)
                                || unitOf(word) != null
                                || TIME_FILLER.matcher(word).matches());
    }

    /** Whether the name says that the column is a fraction of a second, though not in which unit. */
    public boolean isFraction() {
        return key().matches("(ts|time|sec|seconds?)?(frac|fraction|subsec(onds?)?)");
    }

    /** Whether the name is that of a device's id, such as {@code dev_eui}. */
    public boolean isDevice() {
        return matches(DEVICE);
    }

    /** Whether the name is that of a label for one of a device's signals, such as {@code metric}. */
    public boolean isChannel() {
        return matches(CHANNEL);
    }

    /** Whether such a label tells under what circumstances a reading was made, as a session or a status does. */
    public boolean isCircumstance() {
        return matches(CIRCUMSTANCE) || (isArrival() && !isDevice());
    }

    /** Whether the pattern matches the name's words, in lower case with a space between them. */
    public boolean matches(Pattern pattern) {
        return pattern.matcher(String.join(" ", words())).matches();
    }

    public boolean isDate() {
        return words().stream().anyMatch(DATE_WORDS::contains);
    }

    public boolean isArrival() {
        return words().stream().anyMatch(ARRIVAL.asMatchPredicate());
    }

    public boolean isSensor() {
        return SENSOR.matcher(key()).matches();
    }

    /**
     * Whether the name is an identifier's, such as {@code STATIONS_ID} or {@code site_no}, whose numbers measure
     * nothing.
     */
    public boolean isIdentifier() {
        return matches(IDENTIFIER);
    }

    /** Whether the text is an error word that instruments print in place of a value, such as {@code OVF}. */
    boolean isFault() {
        return FAULT.matcher(key()).matches();
    }

    /** Whether any word of the text speaks of a fault, as in the status {@code BadSensorFailure}. */
    public boolean mentionsFault() {
        return words().stream().anyMatch(word -> FAULT.matcher(word).matches() && !word.matches("over|ol"))
                || key().matches(".*(stale|uncertain|suspect|questionable|offline|failure|faulty).*");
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
            case "ms", "msec", "msecs", "millisec", "millis", "millisecond", "milliseconds" -> TimeUnit.MILLISECONDS;
            case "us", "usec", "usecs", "microsec", "micros", "microsecond", "microseconds" -> TimeUnit.MICROSECONDS;
            case "ns", "nsec", "nsecs", "nano", "nanosec", "nanos", "nanosecond", "nanoseconds" -> TimeUnit.NANOSECONDS;
            case "min", "mins", "minutes" -> TimeUnit.MINUTES;
            case "h", "hr", "hrs", "hours" -> TimeUnit.HOURS;
            case "d", "days" -> TimeUnit.DAYS;
            default -> null;
        };
    }
}
