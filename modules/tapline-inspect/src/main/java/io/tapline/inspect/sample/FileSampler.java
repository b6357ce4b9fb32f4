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
    private static final String AS_MANY_AS_FIT = ", as many as fit (--memory)";

    /** A recording's readings, and which part of it they are, in words. */
    public record Rows(SampledReadings tracks, String extent) {}

    private FileSampler() {}

    /** The lines as messages, if the first ones look like JSON. */
    public static Optional<SampledMessages> messages(String name, InputStream in, SamplingLimits bounds)
            throws IOException {
        try (in;
                ProgressLine progress = bounds.begin();
                LineReader lines = TextInput.lines(in, null)) {
            List<Message> messages = new ArrayList<>();
            long bytes = 0;
            Line line = lines.next();
            for (;
                    line != null && bytes < bounds.bytes() && goesOn(messages.size(), bounds, progress);
                    line = lines.next()) {
                if (line.isBlank()) {
                    continue;
                }
                if (messages.isEmpty() && !line.text().strip().matches("(?s)(\\[\\s*)?\\{.*[}\\]]")) {
                    return Optional.empty();
                }
                byte[] value = line.text().getBytes(UTF_8);
                bytes += SampledMessages.heapBytes(value.length);
                messages.add(new Message(value, null, -1, Origin.line(name, line.number()), Message.Headers.NONE));
            }
            List<SampledMessages.Partition> whole =
                    List.of(new SampledMessages.Partition(messages, false, line != null));
            String extent = extent(messages.size(), line == null, " lines")
                    + (line != null && bytes >= bounds.bytes() ? AS_MANY_AS_FIT : "");
            return messages.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new SampledMessages(whole, Set.of(), false, extent, bounds.samples()));
        } catch (InvalidInputException e) {
            // It is no text. The reader of recordings takes it, or says what it is.
            return Optional.empty();
        } catch (IOException e) {
            throw TextInput.explain(name, e);
        }
    }

    /** {@code unnamed} is the sensor's name if no column gives one. */
    public static Rows rows(Recording recording, String unnamed, SamplingLimits bounds) throws IOException {
        ReadingFile file = new RecordingReadings(recording, unnamed);
        String unit = recording instanceof WavRecording ? " frames" : " rows";
        SampledReadings tracks = new SampledReadings(bounds.samples());
        try (ProgressLine progress = bounds.begin()) {
            while (!tracks.isFull() && goesOn(tracks.messages(), bounds, progress)) {
                if (!file.next(tracks)) {
                    return new Rows(tracks, extent(recording.account().rows(), true, unit));
                }
                tracks.next(null);
            }
        }
        return new Rows(
                tracks, extent(recording.account().rows(), false, unit) + (tracks.isFull() ? AS_MANY_AS_FIT : ""));
    }

    private static boolean goesOn(long read, SamplingLimits bounds, ProgressLine progress) {
        progress.show(read, bounds.messages());
        return read == 0 || (read < bounds.messages() && bounds.hasTime());
    }

    private static String extent(long count, boolean isAll, String unit) {
        return (isAll ? "all " : "the first ") + Text.count(count) + unit;
    }
}
