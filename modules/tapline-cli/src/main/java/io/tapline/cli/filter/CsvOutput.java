package io.tapline.cli.filter;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import io.tapline.formats.text.Csv;
import io.tapline.formats.text.NumberParser;
import io.tapline.recordings.Recording;
import io.tapline.recordings.RecordingDescription;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The filtered rows as CSV: sensor, time, then the values. */
public final class CsvOutput implements RowSink {
    private final CsvWriter csv;
    private final Recording recording;
    private final boolean hasSensor;
    private final int timeCells;

    /** Where some outputs will have times that no input row has, a time of several columns becomes one. */
    public CsvOutput(OutputStream out, Recording recording, OutputColumns columns, boolean keepsStamps) {
        this.recording = recording;
        RecordingDescription description = recording.description();
        hasSensor = description.sensor().isPresent();
        List<String> time = keepsStamps || description.time().size() < 2 ? description.time() : List.of("time");
        timeCells = time.size();
        List<String> names = new ArrayList<>(description.sensor().stream().toList());
        names.addAll(time);
        names.addAll(columns.names());
        csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                // The file has no comments, so a leading # needs no quotes.
                .commentCharacter('\0')
                .quoteStrategy(new Quoting(names.size()))
                .build(out);
        csv.writeRecord(names.stream().map(Csv::withoutFormula).toList());
    }

    @Override
    public void write(Output row) throws IOException {
        List<String> cells = new ArrayList<>();
        if (hasSensor) {
            cells.add(Csv.withoutFormula(row.sensor()));
        }
        List<String> stamp = row.stamp();
        if (timeCells > 0 && (stamp == null || stamp.size() != timeCells)) {
            stamp = List.of(recording.spell(row.timeNanos()).split("T", timeCells));
        }
        for (int cell = 0; stamp != null && cell < timeCells; cell++) {
            cells.add(cell < stamp.size() ? Csv.withoutFormula(stamp.get(cell)) : "");
        }
        for (double value : row.values()) {
            cells.add(Double.isNaN(value) ? "" : NumberParser.format(value));
        }
        try {
            csv.writeRecord(cells);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    @Override
    public void finish(Consumer<String> warn) throws IOException {
        csv.flush();
    }

    private record Quoting(int columns) implements QuoteStrategy {
        /** Readers skip an empty line, which would shift all later samples. */
        @Override
        public boolean quoteEmpty(int line, int column) {
            return columns == 1;
        }

        @Override
        public boolean quoteValue(int line, int column, String cell) {
            return Csv.needsQuotes(cell);
        }
    }
}
