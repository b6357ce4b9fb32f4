package io.tapline.cli.filter;

import io.tapline.formats.text.Csv;
import io.tapline.formats.text.NumberParser;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingDescription;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The filtered rows as CSV: sensor, time, then the values. */
public final class CsvOutput implements RowSink {
    private static final int BATCH_CHARS = 1 << 15;

    private final Writer out;
    private final Recording recording;
    private final boolean hasSensor;
    private final int timeCells;
    private final StringBuilder batch = new StringBuilder();

    /** Where some outputs will have times that no input row has, a time of several columns becomes one. */
    public CsvOutput(OutputStream out, Recording recording, boolean keepsStamps) {
        this.out = new OutputStreamWriter(out, StandardCharsets.UTF_8);
        this.recording = recording;
        RecordingDescription description = recording.description();
        hasSensor = description.sensor().isPresent();
        List<String> time = keepsStamps || description.time().size() < 2 ? description.time() : List.of("time");
        timeCells = time.size();
        List<String> names = new ArrayList<>(description.sensor().stream().toList());
        names.addAll(time);
        names.addAll(description.signals());
        batch.append(String.join(",", names.stream().map(Csv::cell).toList())).append('\n');
    }

    @Override
    public void write(Output row) throws IOException {
        int start = batch.length();
        if (hasSensor) {
            batch.append(Csv.cell(row.sensor())).append(',');
        }
        List<String> stamp = row.stamp();
        if (timeCells > 0 && (stamp == null || stamp.size() != timeCells)) {
            stamp = List.of(recording.spell(row.timeNanos()).split("T", timeCells));
        }
        for (int cell = 0; stamp != null && cell < timeCells; cell++) {
            batch.append(cell < stamp.size() ? Csv.cell(stamp.get(cell)) : "").append(',');
        }
        double[] values = row.values();
        for (int column = 0; column < values.length; column++) {
            batch.append(column == 0 ? "" : ",")
                    .append(Double.isNaN(values[column]) ? "" : NumberParser.format(values[column]));
        }
        // Readers skip an empty line, which would shift all later samples.
        batch.append(batch.length() == start ? "\"\"\n" : "\n");
        if (batch.length() >= BATCH_CHARS) {
            out.append(batch);
            batch.setLength(0);
        }
    }

    @Override
    public void finish(Consumer<String> warn) throws IOException {
        out.append(batch).flush();
    }
}
