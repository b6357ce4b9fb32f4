package io.tapline.recordings;

import io.tapline.formats.ReadingFile;
import io.tapline.formats.ReadingReceiver;
import io.tapline.signal.Origin;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.io.IOException;

/** A recording with each value column as a sensor of its own, named {@code sensor/column} if there are several. */
public final class RecordingReadings implements ReadingFile {
    private final Recording recording;
    private final String unnamed;
    private long line;

    /** {@code unnamed} is the sensor's name if no column gives one. */
    public RecordingReadings(Recording recording, String unnamed) {
        this.recording = recording;
        this.unnamed = unnamed;
    }

    @Override
    public boolean next(ReadingReceiver receiver) throws IOException {
        return recording.next(row -> send(row, receiver), receiver::reject);
    }

    @Override
    public Origin origin() {
        return Origin.line(recording.name(), line);
    }

    /** Skipped rows are still parsed, because a row's time can depend on the rows before it. */
    @Override
    public boolean skip(long records) throws IOException {
        long skipped = 0;
        while (skipped < records && recording.next(row -> {}, reject -> {})) {
            skipped++;
        }
        return skipped == records;
    }

    @Override
    public void close() throws IOException {
        recording.close();
    }

    private void send(Row row, ReadingReceiver receiver) {
        line = row.line();
        String sensor = row.sensor().isEmpty() ? unnamed : row.sensor();
        for (int column = 0; column < row.values().length; column++) {
            String name = recording.description().streamName(sensor, column);
            double[] values = row.values()[column];
            receiver.reading(
                    values.length == 1
                            ? new Sample(name, row.timeNanos(), values[0])
                            : new SampleBlock(name, row.timeNanos(), values));
        }
    }
}
