package io.tapline.inspect;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.ReadingFile;
import io.tapline.inspect.fields.DetectedFormat;
import io.tapline.inspect.fields.FieldHints;
import io.tapline.inspect.proposal.JobFileWriter;
import io.tapline.inspect.sample.FileSampler;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.inspect.sample.SamplingLimits;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.Recordings;
import io.tapline.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Samples a file. JSON lines that hold a time are read as messages, and any other file as a recording. */
public record FileInspector(Path file, Path job, SamplingLimits limits) {
    /** The flags that describe the layout of a table. Any of them shows that the file is a recording. */
    public static final List<String> LAYOUT_FLAGS =
            List.of("separator", "decimal", "date-order", "encoding", "skip", "header");

    private static final String WARNING = "warning: ";
    private static final Pattern NAMES_A_FLAG = Pattern.compile("(;|give) --\\w");
    private static final Map<String, String> FIELDS =
            Map.of("sensor", "sensor", "time", "time", "time-offset", "time-offset", "columns", "values");

    /** {@code flags} has the values of the flags that describe a recording, by their names without dashes. */
    public Stream<InspectedInput> read(Map<String, List<String>> flags, FieldHints hints) throws IOException {
        String name = Text.printable(file.toString());
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new InvalidInputException(name + ": "
                    + (!Files.exists(file)
                            ? "no such file; for a topic, give --topic NAME"
                            : Files.isReadable(file)
                                    ? "inspect takes one file, and no folder or pipe"
                                    : "permission denied"));
        }
        Optional<SampledMessages> lines = LAYOUT_FLAGS.stream().anyMatch(flags::containsKey)
                ? Optional.empty()
                : FileSampler.messages(name, Files.newInputStream(file), limits);
        if (lines.isEmpty()) {
            return Stream.of(recording(name, flags, hints));
        }
        try {
            DetectedFormat json = DetectedFormat.of(lines.get(), List.of(DetectedFormat.JSON));
            return InspectedInput.candidates(name, location(), lines.get(), json, hints);
        } catch (InvalidInputException asMessages) {
            try {
                return Stream.of(recording(name, flags, hints));
            } catch (InvalidInputException asRecording) {
                throw new InvalidInputException(name + ": " + asMessages.getMessage(), asRecording);
            }
        }
    }

    private InspectedInput recording(String name, Map<String, List<String>> flags, FieldHints hints)
            throws IOException {
        if (hints.fields().quality() != null) {
            throw new InvalidInputException(name + ": --quality is for messages, and this is a recording");
        }
        try (Recording recording = Recordings.open(name, Files.newInputStream(file), RecordingOptions.parse(flags))) {
            FileSampler.Rows rows = FileSampler.rows(recording, ReadingFile.stem(file.toString()), limits);
            Map<String, Object> source = location();
            Map<String, Object> fields = new LinkedHashMap<>();
            source.put("format", "csv");
            new TreeMap<>(flags).forEach((flag, values) -> (FIELDS.containsKey(flag) ? fields : source)
                    .put(FIELDS.getOrDefault(flag, flag), InspectedInput.oneOrList(values)));
            if (!fields.isEmpty()) {
                source.put("fields", fields);
            }
            List<String> facts = new ArrayList<>(List.of("sample: " + rows.extent()));
            recording.description().notes().stream()
                    .filter(note -> !note.startsWith(WARNING))
                    .forEach(facts::add);
            return new InspectedInput(
                    name,
                    source,
                    rows.readings(),
                    recording.description().resolution(),
                    OptionalDouble.empty(),
                    facts,
                    guesses(recording));
        }
    }

    /** Collects the reader's guesses and warnings. A note is a guess if it names the flag that overrides it. */
    private static List<String> guesses(Recording recording) {
        return Stream.concat(
                        recording.description().notes().stream()
                                .filter(note -> NAMES_A_FLAG.matcher(note).find())
                                .map(note -> note.replaceFirst("^" + WARNING, "")),
                        recording.account().warnings().stream()
                                // The user will set these two in the job file, where they are keys of a rule and not
                                // flags.
                                .map(warning -> warning.replaceAll("--(max-disorder|on-rewind)", "a rule's $1")))
                .toList();
    }

    private Map<String, Object> location() {
        Map<String, Object> source = new LinkedHashMap<>(Map.of("type", "file"));
        source.put("path", JobFileWriter.pathOf(file, job));
        return source;
    }
}
