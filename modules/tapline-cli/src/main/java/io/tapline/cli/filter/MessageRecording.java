package io.tapline.cli.filter;

import io.tapline.formats.ReadingReceiver;
import io.tapline.formats.text.NumericTimes;
import io.tapline.messages.MessageFormat;
import io.tapline.messages.MessageLines;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingDescription;
import io.tapline.recordings.Row;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Reads a file of messages with a job's own decoder, and gives one row for each reading. It is for field paths that
 * cannot be expressed as columns.
 */
public final class MessageRecording implements Recording {
    private final String name;
    private final MessageLines lines;
    private final TimeUnit unit;
    private final RecordingDescription description;
    private final Deque<Row> waiting = new ArrayDeque<>();
    private long rowsRead;

    public MessageRecording(String name, InputStream in, MessageFormat format) throws IOException {
        this.name = name;
        lines = new MessageLines(name, in, format);
        unit = format.timeUnit();
        description = new RecordingDescription(
                Optional.of("sensor"),
                List.of("time"),
                List.of("value"),
                Map.of(),
                OptionalDouble.empty(),
                Optional.empty(),
                unit,
                unit,
                List.of("layout: one message a line, read as the job's source reads it"));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public RecordingDescription description() {
        return description;
    }

    @Override
    public boolean next(Consumer<Row> rows, Consumer<Reject> rejects) throws IOException {
        boolean more = !waiting.isEmpty()
                || lines.next(new ReadingReceiver() {
                    @Override
                    public void reading(Reading reading) {
                        rowsRead++;
                        waiting.add(rowOf(reading));
                    }

                    @Override
                    public void reject(Reject reject) {
                        rowsRead++;
                        rejects.accept(reject);
                    }
                });
        if (!waiting.isEmpty()) {
            rows.accept(waiting.remove());
        }
        return more;
    }

    @Override
    public String spell(long timeNanos) {
        return NumericTimes.format(timeNanos, unit);
    }

    @Override
    public Account account() {
        return new Account(0, rowsRead, 0, List.of());
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }

    private Row rowOf(Reading reading) {
        double[] values =
                reading instanceof SampleBlock block ? block.values() : new double[] {((Sample) reading).value()};
        return new Row(
                lines.origin().position(),
                reading.sensor(),
                List.of(spell(reading.timeNanos())),
                reading.timeNanos(),
                new double[][] {values},
                null);
    }
}
