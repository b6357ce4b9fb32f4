package io.tapline.inspect.sample;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.ReadingFile;
import io.tapline.formats.lines.Line;
import io.tapline.formats.lines.LineReader;
import io.tapline.formats.lines.TextInput;
import io.tapline.messages.Message;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingReadings;
import io.tapline.recordings.wav.WavRecording;
import io.tapline.report.ProgressLine;
import io.tapline.signal.Origin;
import io.tapline.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the start of a file. */
public final class FileSampler {
    private static final int TRIED_LINES = 20;
    private static final String AS_MANY_AS_FIT = ", as many as fit (--memory)";

    /** The readings of a recording. {@code extent} tells the user which part of the file they are. */
    public record Rows(SampledReadings readings, String extent) {}

    private FileSampler() {}

    /** Reads each line as a message. The result is empty unless most of the first lines look like JSON. */
    public static Optional<SampledMessages> messages(String name, InputStream in, SamplingLimits limits)
            throws IOException {
        try (in;
                ProgressLine progress = limits.begin();
                LineReader lines = TextInput.lines(in, null)) {
            List<Message> messages = new ArrayList<>();
            long bytes = 0;
            int others = 0;
            Line line = lines.next();
            for (;
                    line != null && bytes < limits.bytes() && goesOn(messages.size(), limits, progress);
                    line = lines.next()) {
                if (line.isBlank()) {
                    continue;
                }
                if (messages.size() < TRIED_LINES
                        && !line.text().strip().matches("(?s)(\\[\\s*)?\\{.*[}\\]]")
                        && ++others > TRIED_LINES / 2) {
                    return Optional.empty();
                }
                byte[] value = line.text().getBytes(UTF_8);
                bytes += SampledMessages.heapBytes(value.length);
                messages.add(new Message(value, null, -1, Origin.line(name, line.number()), Message.Headers.NONE));
            }
            List<SampledMessages.Partition> whole =
                    List.of(new SampledMessages.Partition(messages, false, line != null));
            String extent = extent(messages.size(), line == null, " lines")
                    + (line != null && bytes >= limits.bytes() ? AS_MANY_AS_FIT : "");
            return 2 * others >= messages.size()
                    ? Optional.empty()
                    : Optional.of(new SampledMessages(whole, Set.of(), false, extent, limits.samples()));
        } catch (InvalidInputException e) {
            // The file is not text. The reader of recordings will either read it or name its type.
            return Optional.empty();
        } catch (IOException e) {
            throw TextInput.explain(name, e);
        }
    }

    /** {@code unnamed} is the sensor's name if no column gives one. */
    public static Rows rows(Recording recording, String unnamed, SamplingLimits limits) throws IOException {
        ReadingFile file = new RecordingReadings(recording, unnamed);
        String unit = recording instanceof WavRecording ? " frames" : " rows";
        SampledReadings readings = new SampledReadings(limits.samples());
        try (ProgressLine progress = limits.begin()) {
            while (!readings.isFull() && goesOn(readings.messages(), limits, progress)) {
                if (!file.next(readings)) {
                    return new Rows(readings, extent(recording.account().rows(), true, unit));
                }
                readings.next(null);
            }
        }
        return new Rows(
                readings, extent(recording.account().rows(), false, unit) + (readings.isFull() ? AS_MANY_AS_FIT : ""));
    }

    private static boolean goesOn(long read, SamplingLimits limits, ProgressLine progress) {
        progress.show(read, limits.messages());
        return read == 0 || (read < limits.messages() && limits.hasTime());
    }

    private static String extent(long count, boolean isAll, String unit) {
        return (isAll ? "all " : "the first ") + Text.count(count) + unit;
    }
}
