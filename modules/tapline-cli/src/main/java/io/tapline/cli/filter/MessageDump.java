package io.tapline.cli.filter;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.ReadingReceiver;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.text.NumericTimes;
import io.tapline.messages.Decoder;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.Message;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageLayout;
import io.tapline.messages.MessageLines;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Applies a job source's message format to a file with one message on each line, such as a dump of its topic. */
public final class MessageDump {
    /** How much of a file {@link #startsWithMessages} needs. */
    public static final int START_BYTES = RecordLimits.RECORD_BYTES;

    private static final int TRIED_LINES = 20;
    private static final Pattern STAR_OR_INDEX = Pattern.compile("(^|\\.)(\\*|\\d+)(\\.|$)");

    /** Stands in for the Kafka key and headers, which a dump lacks. It is valid both as a name and as a time. */
    private static final byte[] STAND_IN = {'0'};

    private final MessageFormat format;
    private final FieldPaths fields;

    public MessageDump(MessageFormat format) {
        this.format = format;
        MessageLayout layout = Objects.requireNonNull(format.layout());
        fields = layout.fields();
    }

    public MessageFormat format() {
        return format;
    }

    /** Tells a dump from any other recording: the source's decoder finds a reading in its first lines. */
    public boolean startsWithMessages(byte[] start) throws IOException {
        Decoder decoder = format.newDecoder(warning -> {});
        List<Reading> readings = new ArrayList<>();
        ReadingReceiver receiver = new ReadingReceiver() {
            @Override
            public void reading(Reading reading) {
                readings.add(reading);
            }

            @Override
            public void reject(Reject reject) {
                Stream.ofNullable(reject.sample()).forEach(readings::add);
            }
        };
        try (MessageLines lines = new MessageLines("", new ByteArrayInputStream(start), format)) {
            // For CSV only the first line is tried, because below its header any CSV recording may look like messages.
            for (int left = isCsv() ? 1 : TRIED_LINES; left > 0 && readings.isEmpty(); left--) {
                lines.next(
                        line -> decoder.decode(
                                new Message(line, STAND_IN, 0, lines.origin(), header -> STAND_IN), receiver),
                        reject -> {});
            }
        } catch (InvalidInputException e) {
            // The file is not text. The reader of recordings will either read it as WAV or name its type.
            return false;
        }
        return !readings.isEmpty();
    }

    /** The fields that only Kafka has, such as {@code $key}. */
    public List<String> absentFields() {
        return paths().filter(FieldPaths::isFromKafka).toList();
    }

    /** Whether the source's fields can be expressed as the columns of a recording. */
    public boolean fitsColumns() {
        return fields.quality() == null
                && fields.timeOffset() == null
                && !List.of().equals(fields.sensorParts())
                && (isCsv()
                        ? fields.values().size() == 1
                        : paths().noneMatch(path -> STAR_OR_INDEX.matcher(path).find()));
    }

    /** The flags that describe the file as a recording, for the fields that it has. */
    public Map<String, List<String>> recordingWords() {
        Map<String, List<String>> words = new HashMap<>();
        words.put("time-unit", List.of(NumericTimes.symbol(format.timeUnit())));
        if (format.zone() != null) {
            words.put("time-zone", List.of(format.zone().getId()));
        }
        List<String> sensor = columns(sensorParts());
        if (!sensor.isEmpty()) {
            words.put("sensor", List.of(String.join("+", sensor)));
        }
        columns(Stream.ofNullable(fields.time())).forEach(time -> words.put("time", List.of(time)));
        words.put("columns", columns(fields.values().stream()));
        return words;
    }

    private List<String> columns(Stream<String> paths) {
        return paths.filter(path -> !FieldPaths.isFromKafka(path)
                        && (isCsv() || !STAR_OR_INDEX.matcher(path).find()))
                .toList();
    }

    private Stream<String> paths() {
        return fields.all().stream();
    }

    private Stream<String> sensorParts() {
        return Stream.ofNullable(fields.sensorParts()).flatMap(List::stream);
    }

    private boolean isCsv() {
        return format.kind() == MessageFormat.Kind.CSV;
    }
}
