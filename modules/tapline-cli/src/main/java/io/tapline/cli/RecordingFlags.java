package io.tapline.cli;

import io.tapline.design.InvalidInputException;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.Recordings;
import io.tapline.text.Text;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that describe a recording. {@link RecordingOptions} gives them their meaning. */
final class RecordingFlags {
    /** The input name that means standard input. */
    static final String STANDARD_INPUT = "-";

    @Option(
            names = "--time",
            paramLabel = "COL",
            description = "The time column: a name, or a position from 1. A+B joins its parts; none counts rows.")
    private @Nullable String time;

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            description = "The unit of numeric times: s, ms, us, ns, min, h or d.")
    private @Nullable String timeUnit;

    @Option(
            names = "--time-offset",
            paramLabel = "COL",
            description = "A column whose number is added to the time, such as its nanoseconds.")
    private @Nullable String timeOffset;

    @Option(
            names = "--time-offset-unit",
            paramLabel = "UNIT",
            description = "The unit of that number (default: by its name, or the time's).")
    private @Nullable String timeOffsetUnit;

    @Option(
            names = "--sensor",
            paramLabel = "COL",
            description = "The column that names each row's sensor, or none. A+B joins two.")
    private @Nullable String sensor;

    @Option(
            names = "--columns",
            paramLabel = "A,B",
            description = "The value columns (default: all that hold measurements).")
    private @Nullable String columns;

    @Option(names = "--separator", paramLabel = "SEP", description = "comma, semicolon, tab, spaces or one character.")
    private @Nullable String separator;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma: settles 1,234.")
    private @Nullable String decimal;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy, mdy or ymd: settles 03/04/2024.")
    private @Nullable String dateOrder;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "A character set other than UTF-8, UTF-16 and Windows-1252.")
    private @Nullable String encoding;

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description = "Of dates that name none, such as Europe/Berlin (default: UTC).")
    private @Nullable String timeZone;

    @Option(names = "--skip", paramLabel = "N", description = "Passes over the first N lines.")
    private @Nullable String skip;

    @Option(
            names = "--header",
            paramLabel = "LINE",
            description = "The number of the line that names the columns, or none.")
    private @Nullable String header;

    /** Opens a file, or standard input for {@code -}, and infers what the flags leave out. */
    Recording open(String input, OptionalDouble rateHz) throws IOException {
        RecordingOptions options = options(rateHz, Map.of());
        return Recordings.open(nameOf(input), bytesOf(input), options);
    }

    /** Merges the flags and the command's own {@code --rate} into {@code defaults}, which they override. */
    RecordingOptions options(OptionalDouble rateHz, Map<String, List<String>> defaults) {
        Map<String, List<String>> words = new HashMap<>(defaults);
        words.putAll(words());
        rateHz.ifPresent(rate -> put(words, "rate", Double.toString(rate)));
        return RecordingOptions.parse(words);
    }

    /** The flags that were given, without their dashes. */
    Map<String, List<String>> words() {
        Map<String, List<String>> words = new HashMap<>();
        put(words, "time", time);
        put(words, "time-unit", timeUnit);
        put(words, "time-offset", timeOffset);
        put(words, "time-offset-unit", timeOffsetUnit);
        put(words, "sensor", sensor);
        put(words, "separator", separator);
        put(words, "decimal", decimal);
        put(words, "date-order", dateOrder);
        put(words, "encoding", encoding);
        put(words, "time-zone", timeZone);
        put(words, "skip", skip);
        put(words, "header", header);
        if (columns != null) {
            words.put("columns", List.of(columns.split(",", -1)));
        }
        return words;
    }

    /** The name of the input in warnings and errors. */
    static String nameOf(String input) {
        return input.equals(STANDARD_INPUT) ? "stdin" : input;
    }

    static InputStream bytesOf(String input) throws IOException {
        if (input.equals(STANDARD_INPUT)) {
            return System.in;
        }
        Path path = Path.of(input);
        if (Files.isDirectory(path) || !Files.isReadable(path)) {
            throw new InvalidInputException(Text.printable(input) + ": "
                    + (Files.isDirectory(path)
                            ? "this is a folder"
                            : Files.exists(path) ? "permission denied" : "no such file"));
        }
        // Unlike Files.newInputStream, this also reads the pipes that a shell makes of <(command).
        return new FileInputStream(input);
    }

    private static void put(Map<String, List<String>> words, String word, @Nullable String value) {
        if (value != null) {
            words.put(word, List.of(value));
        }
    }
}
