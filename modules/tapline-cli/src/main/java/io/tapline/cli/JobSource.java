package io.tapline.cli;

import io.tapline.cli.filter.MessageDump;
import io.tapline.cli.filter.MessageRecording;
import io.tapline.formats.ReadingFile;
import io.tapline.formats.lines.TextInput;
import io.tapline.job.StandaloneSource;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.Recordings;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** What {@code filter --rules} takes from a job's {@code source}: how to read the input, and what to call its sensor. */
record JobSource(YamlSection keys) {
    /**
     * Opens the input as the source would read it.
     *
     * @param flags the flags that describe the recording, which override the source's keys
     * @param options merges the source's keys with the flags
     */
    Recording open(
            String name,
            InputStream raw,
            Map<String, List<String>> flags,
            Function<Map<String, List<String>>, RecordingOptions> options,
            Consumer<String> warn)
            throws IOException {
        Map<String, List<String>> words = isFile() ? fileWords() : Map.of();
        if (!mayReadMessages()) {
            return Recordings.open(name, raw, options.apply(words));
        }
        InputStream in;
        byte[] start;
        try {
            in = TextInput.unpacked(raw);
            in.mark(MessageDump.START_BYTES);
            start = in.readNBytes(MessageDump.START_BYTES);
            in.reset();
        } catch (IOException e) {
            throw TextInput.explain(name, e);
        }
        MessageDump dump = new MessageDump(StandaloneSource.formatOfDump(keys));
        if (!dump.startsWithMessages(start)) {
            if (!isFile() && keys.optional("fields").isPresent()) {
                warn.accept("the input is no dump of the source's messages, so its 'fields' do not apply");
            }
            return Recordings.open(name, in, options.apply(words));
        }
        if (!dump.absentFields().isEmpty()) {
            warn.accept("a dump lacks the source's " + String.join(" and ", dump.absentFields())
                    + ", so names and times may differ from the job's; see --sensor, --sensor-name and --time");
        }
        if (!dump.fitsColumns()) {
            if (flags.isEmpty() && dump.absentFields().isEmpty()) {
                return new MessageRecording(name, in, dump.format());
            }
            warn.accept("the input is read as columns, which cannot follow all of the source's 'fields', so the"
                    + " results may differ from the job's");
        }
        Map<String, List<String>> all = new HashMap<>(words);
        all.keySet().removeAll(List.of("sensor", "time", "time-offset"));
        all.putAll(dump.recordingWords());
        return Recordings.open(name, in, options.apply(all));
    }

    /** The name that the source would give this file's sensor, unless that is the file's own. */
    Optional<String> sensorName(Path input) {
        return keys.optional("sensor-name")
                .map(YamlValue::text)
                .or(() -> keys.optional("path")
                        .map(path -> path.folder().resolve(path.text()))
                        .map(path -> path.toAbsolutePath().normalize())
                        .filter(input.toAbsolutePath().normalize()::startsWith)
                        .map(path -> ReadingFile.stem(path.toString())))
                .filter(name -> !name.equals("$file"));
    }

    /** Translates a file source's keys into the flags that mean the same. */
    private Map<String, List<String>> fileWords() {
        Map<String, List<String>> words = new HashMap<>();
        if (text("format").equals("json") || text("path").matches("(?i).*\\.(nd)?jsonl?(\\.gz)?")) {
            words.put("time-unit", List.of("ms"));
        }
        words.putAll(keys.words(RecordingOptions.WORDS));
        keys.optional("fields").map(YamlValue::section).ifPresent(fields -> {
            for (String word : List.of("sensor", "time", "time-offset")) {
                fields.optional(word)
                        .filter(parts -> !parts.isEmptyList())
                        .ifPresent(parts -> words.put(word, List.of(String.join("+", parts.texts()))));
            }
            fields.optional("values").ifPresent(values -> words.put("columns", values.texts()));
        });
        return words;
    }

    private boolean isFile() {
        return text("type").equals("file");
    }

    /**
     * Whether the input may be a dump of messages. The job itself reads a CSV file as a recording, and CSV messages
     * with no {@code fields} look just like one.
     */
    private boolean mayReadMessages() {
        return !text("format").equals("csv")
                || (!isFile() && keys.optional("fields").isPresent());
    }

    private String text(String key) {
        return keys.optional(key).map(YamlValue::text).orElse("");
    }
}
