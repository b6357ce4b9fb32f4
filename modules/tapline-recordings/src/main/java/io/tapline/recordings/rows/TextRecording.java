package io.tapline.recordings.rows;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.ReadingFile;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.lines.Line;
import io.tapline.formats.lines.LineReader;
import io.tapline.formats.lines.TextInput;
import io.tapline.recordings.RecordingDescription;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.Row;
import io.tapline.recordings.table.Cells;
import io.tapline.recordings.table.Table;
import io.tapline.recordings.time.RowTimeReader;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.text.Text;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A recording that is a table of text. */
public final class TextRecording extends AbstractRecording {
    private final LineReader lines;
    private final Table table;
    private final @Nullable RowTimeReader timeReader;
    private final RowReader reader;
    private final SeriesCheck series;
    private final RecordingDescription description;
    private final @Nullable EmptyRows empties;
    private final long leadingLines;
    private final Deque<RowOrReject> ahead = new ArrayDeque<>();
    private final Predicate<Cells> padding;
    private long paddingRows;
    private long rowsRead;
    private long lastLine;

    /** A row, or the reject in its place. */
    private record RowOrReject(@Nullable Row row, @Nullable Reject reject) {}

    public TextRecording(String name, LineReader lines, RecordingOptions options) throws IOException {
        super(name, lines);
        this.lines = lines;
        table = Table.of(lines, options);
        List<Cells> head = table.takeHead();
        DescriptionFinder finder = new DescriptionFinder(table, head, options);
        timeReader = finder.timeReader();
        reader = finder.newRowReader();
        series = finder.newSeriesCheck();
        leadingLines = head.get(0).line().number() - 1;
        padding = finder.padding();
        head.forEach(this::buffer);
        List<Row> rows = rowsAhead().toList();
        Reject first = ahead.isEmpty() ? null : ahead.getFirst().reject;
        if (rows.isEmpty() && first != null) {
            throw new InvalidInputException("no row can be read; line " + (leadingLines + 1) + ": " + first.detail());
        }
        description = finder.describe(rows, lines.guessedEncoding());
        empties = description.clock().map(EmptyRows::new).orElse(null);
    }

    @Override
    public RecordingDescription description() {
        return description;
    }

    @Override
    public boolean next(Consumer<Row> rows, Consumer<Reject> rejects) throws IOException {
        if (!readAhead(1)) {
            return false;
        }
        rowsRead++;
        RowOrReject entry = ahead.remove();
        Row row = entry.row;
        if (row == null) {
            rejects.accept(entry.reject);
            return true;
        }
        if (empties != null && row.isEmpty()) {
            readAhead(EmptyRows.REACH);
        }
        if (empties == null || empties.hasPlace(row, this::rowsAhead)) {
            rows.accept(row);
            return true;
        }
        String sensor = row.sensor().isEmpty() ? ReadingFile.stem(name()) : row.sensor();
        for (int column = 0; column < row.values().length; column++) {
            rejects.accept(new Reject(
                    RejectReason.INVALID_VALUE,
                    "the row has no value, and lies between the samples",
                    Origin.line(name(), row.line()),
                    new Sample(description.streamName(sensor, column), row.timeNanos(), Double.NaN),
                    row.text()));
        }
        return true;
    }

    @Override
    public String spell(long timeNanos) {
        return timeReader == null ? super.spell(timeNanos) : timeReader.spell(timeNanos);
    }

    @Override
    public Account account() {
        List<String> warnings = series.warnings();
        table.lateField()
                .ifPresent(field -> warnings.add(
                        "left out the field " + Text.quoted(field) + ", which the first lines do not have"));
        if (lines.firstUndecodableLine() > 0) {
            warnings.add("line " + lines.firstUndecodableLine() + " has a character that could not be decoded;"
                    + " if names come out wrong or values go missing, give --encoding, such as windows-1252");
        }
        long skipped = table.skippedLines() + paddingRows;
        long blank = lastLine - leadingLines - rowsRead - ahead.size() - skipped;
        // If every other line is empty, the file just has doubled line ends, which needs no warning.
        if (table.names().size() == 1 && blank > 0 && blank < rowsRead / 2) {
            warnings.add("passed over empty lines among the values (" + Text.count(blank)
                    + "); if they are missing samples, write NaN there");
        }
        return new Account(leadingLines, rowsRead, skipped, warnings);
    }

    private Stream<Row> rowsAhead() {
        return ahead.stream().map(RowOrReject::row).filter(Objects::nonNull);
    }

    /** Reads until {@code count} rows are buffered. Returns false if the file ends first. */
    private boolean readAhead(int count) throws IOException {
        try {
            while (ahead.size() < count) {
                Cells cells = table.next();
                if (cells == null) {
                    return false;
                }
                buffer(cells);
            }
            return true;
        } catch (IOException | InvalidInputException e) {
            throw TextInput.explain(name(), e);
        }
    }

    private void buffer(Cells cells) {
        if (padding.test(cells)) {
            paddingRows++;
        } else {
            ahead.add(read(cells));
        }
    }

    private RowOrReject read(Cells cells) {
        Line line = cells.line();
        lastLine = line.number();
        try {
            Row row = reader.read(cells);
            series.add(cells, row);
            return new RowOrReject(row, null);
        } catch (BadRecordException e) {
            return new RowOrReject(
                    null,
                    Reject.malformed(
                            e.detail(), Origin.line(name(), line.number()), RecordLimits.excerpt(line.text())));
        } catch (InvalidInputException e) {
            throw new InvalidInputException("line " + line.number() + ": " + e.getMessage(), e);
        }
    }
}
