package io.tapline.inspect;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.ReadingFile;
import io.tapline.inspect.fields.DetectedFormat;
import io.tapline.inspect.fields.FieldFinder;
import io.tapline.inspect.fields.FieldHints;
import io.tapline.inspect.proposal.JobFileWriter;
import io.tapline.inspect.sample.FileSampler;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.inspect.sample.SamplingLimits;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingOptions;
import io.tapline.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Samples a file: as messages if its lines are JSON that holds a time, else as a recording. */
public record FileInspector(Path file, Path job, SamplingLimits bounds) {
    /** The flags that only a recording has. */
    public static final List<String> LAYOUT_WORDS =
            List.of("separator", "decimal", "date-order", "encoding", "skip", "header");

    private static final String WARNING = "warning: ";
    private static final Pattern NAMES_A_FLAG = Pattern.compile("(;|give) --\\w");
    private static final Map<String, String> FIELDS = Map.of("sensor", "sensor", "time", "time", "columns", "values");

    /** {@code words} are the flags that describe a recording. */
    public InspectedInput read(Map<String, List<String>> words, FieldHints given) throws IOException {
        String name = Text.printable(file.toString());
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new InvalidInputException(name + ": "
                    + (!Files.exists(file)
                            ? "no such file; for a topic, give --topic NAME"
                            : Files.isReadable(file)
                                    ? "inspect takes one file, and no folder or pipe"
                                    : "permission denied"));
        }
        Optional<SampledMessages> lines = LAYOUT_WORDS.stream().anyMatch(words::containsKey)
                ? Optional.empty()
                : FileSampler.messages(name, Files.newInputStream(file), bounds);
        if (lines.isEmpty()) {
            return recording(name, words, given);
        }
        try {
            DetectedFormat json = DetectedFormat.of(lines.get(), List.of(DetectedFormat.JSON));
            return InspectedInput.of(name, place(), lines.get(), FieldFinder.find(lines.get(), json, given));
        } catch (InvalidInputException asMessages) {
            try {
                return recording(name, words, given);
            } catch (InvalidInputException asRecording) {
                throw new InvalidInputException(name + ": " + asMessages.getMessage(), asRecording);
            }
        }
    }

    private InspectedInput recording(String name, Map<String, List<String>> words, FieldHints given)
            throws IOException {
        if (given.fields().quality() != null) {
            throw new InvalidInputException(name + ": --quality is for messages, and this is a recording");
        }
        try (Recording recording = Recording.open(name, Files.newInputStream(file), RecordingOptions.parse(words))) {
            FileSampler.Rows rows = FileSampler.rows(recording, ReadingFile.stem(file.toString()), bounds);
            Map<String, Object> source = place();
            Map<String, Object> fields = new LinkedHashMap<>();
            source.put("format", "csv");
            new TreeMap<>(words).forEach((word, values) -> (FIELDS.containsKey(word) ? fields : source)
                    .put(FIELDS.getOrDefault(word, word), InspectedInput.oneOrList(values)));
            if (!fields.isEmpty()) {
                source.put("fields", fields);
            }
            List<String> facts = new ArrayList<>(List.of("sample: " + rows.extent()));
            recording.description().notes().stream()
                    .filter(note -> !note.startsWith(WARNING))
                    .forEach(facts::add);
            return new InspectedInput(
                    name, source, rows.tracks(), recording.description().resolution(), facts, doubts(recording));
        }
    }

    /** A note that names a flag tells of a guess. */
    private static List<String> doubts(Recording recording) {
        return Stream.concat(
                        recording.description().notes().stream()
                                .filter(note -> NAMES_A_FLAG.matcher(note).find())
                                .map(note -> note.replaceFirst("^" + WARNING, "")),
                        recording.account().warnings().stream()
                                // These two are flags of filter, but keys of a job.
                                .map(warning -> warning.replaceAll("--(max-disorder|on-rewind)", "a rule's $1")))
                .toList();
    }

    private Map<String, Object> place() {
        Map<String, Object> source = new LinkedHashMap<>(Map.of("type", "file"));
        source.put("path", JobFileWriter.pathOf(file, job));
        return source;
    }
}
