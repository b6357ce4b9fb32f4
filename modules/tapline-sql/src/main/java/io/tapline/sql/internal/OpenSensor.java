package io.tapline.sql.internal;

import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.records.RecordEntry;
import io.tapline.signal.internal.records.RecordRules;
import io.tapline.signal.internal.records.RecordStream;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.time.TimeRules;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** A sensor whose stream is open, with what its store and the metrics note about it. */
final class OpenSensor {
    private static final int MOST_GATHERED = 256;

    final RowConverter.Key key;
    final String name;
    final RecordStream<HeldRow> stream;

    /** Whether no row has come since its timer last fired. */
    boolean quiet;

    /** The bytes that its journal may still take. At 0, a snapshot is due. */
    long journalRoom;

    /** Its part in the {@link StateSize}. */
    long storedBytes;

    /** What it takes of the cache, and whether it has been asked for since the last sweep. */
    long cachedBytes;

    boolean used;

    /** Its part in the gauges. */
    int countedSensors;

    int countedRecords;
    long countedBytes;

    private final RowConverter rows;
    private final List<String> unmatchedColumns = new ArrayList<>();
    private final long mostBytes;
    private final long gatherNanos;

    /** The latest rows, which the stream has yet to get: it costs far less for each if it gets many at once. */
    private final RowBuffer gathered = new RowBuffer();

    /** What waits in the stream, noted here so that a row which is only gathered need not reach for it. */
    private int streamRecords;

    private long streamBytes;
    private long filteredAt;
    private int nextNumber;

    OpenSensor(RowConverter.Key key, String name, RecordStream<HeldRow> stream, RowConverter rows, RecordRules rules) {
        this.key = key;
        this.name = name;
        this.stream = stream;
        this.rows = rows;
        mostBytes = rules.mostBytes();
        LongStream.Builder waits = LongStream.builder();
        for (String column : rows.fields()) {
            Rule rule = rules.book().ruleFor(RecordEntry.nameOf(name, column));
            if (rule == null) {
                unmatchedColumns.add(column);
            } else {
                waits.add(gatherNanos(rule));
            }
        }
        gatherNanos = waits.build().min().orElse(0);
        noteWaiting();
    }

    /** With no timer on the wall clock, rows may only wait for later ones under a rule that makes them do so anyway. */
    private static long gatherNanos(Rule rule) {
        boolean looksAhead =
                rule.centered() && rule.stages().stages().stream().anyMatch(stage -> stage.delaySamples() > 0);
        return looksAhead ? TimeUnit.NANOSECONDS.convert(rule.options().maxLatency()) / 2 : 0;
    }

    /** Takes a row that has just come, and filters unless it is worth waiting for more. */
    void add(byte[] row, long stamp) {
        quiet = false;
        gathered.add(row);
        if (journalRoom <= 0
                || Math.abs(TimeRules.between(filteredAt, stamp)) >= gatherNanos
                || gathered.count() >= MOST_GATHERED
                || waitingBytes() > mostBytes) {
            filteredAt = stamp;
            filter();
        }
    }

    /** Gives the stream the next row, from those gathered or from a journal. */
    void feed(HeldRow row) {
        quiet = false;
        row.number = nextNumber++;
        for (int i = 0; i < unmatchedColumns.size(); i++) {
            row.reject(unmatchedColumns.get(i), RejectReason.NO_FILTER);
        }
        stream.add(rows.entryOf(row));
    }

    /** Emits all that can be computed. */
    void filter() {
        gathered.drain(row -> feed(new HeldRow(row)));
        stream.flush();
        noteWaiting();
    }

    private void noteWaiting() {
        streamRecords = stream.waitingRecords();
        streamBytes = stream.waitingBytes();
    }

    int waitingRecords() {
        return streamRecords + gathered.count();
    }

    long waitingBytes() {
        return streamBytes + gathered.bytes();
    }

    /** Numbers the rows of a new snapshot, after which those of its journal follow. */
    void renumber(List<HeldRow> rows) {
        nextNumber = 0;
        rows.forEach(row -> row.number = nextNumber++);
    }
}
