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

/** A sensor in memory: its {@link RecordStream}, and what the store and the metrics keep track of for it. */
final class OpenSensor {
    private static final int MAX_BUFFERED_ROWS = 256;

    final RowConverter.Key key;
    final String name;
    final RecordStream<WaitingRow> stream;

    /** Whether no row has arrived since the sensor's timer last fired. */
    boolean quiet;

    /** The bytes that may still be appended to its journal. At 0 or less, a new snapshot is due. */
    long journalRoom;

    /** Its contribution to the {@link StateSize}. */
    long storedBytes;

    /** The memory that it takes in the cache. */
    long cachedBytes;

    /** Whether it has been used since the cache was last searched for unused sensors. */
    boolean used;

    /** This and the next two fields are its contribution to the gauges of {@link FunctionMetrics}. */
    int countedSensors;

    int countedRecords;
    long countedBytes;

    private final RowConverter rows;
    private final List<String> unmatchedColumns = new ArrayList<>();
    private final long mostBytes;
    private final long gatherNanos;

    /**
     * The latest rows, which the stream has not been given yet. It is much faster per row when it gets many at once.
     */
    private final RowBuffer buffered = new RowBuffer();

    /** Copies of the stream's totals, so that buffering a row does not touch the stream's memory. */
    private int streamRecords;

    private long streamBytes;
    private long filteredAt;
    private int nextNumber;

    OpenSensor(
            RowConverter.Key key, String name, RecordStream<WaitingRow> stream, RowConverter rows, RecordRules rules) {
        this.key = key;
        this.name = name;
        this.stream = stream;
        this.rows = rows;
        mostBytes = rules.mostBytes();
        LongStream.Builder waits = LongStream.builder();
        for (String column : rows.fields()) {
            Rule rule = rules.ruleLookup().ruleFor(RecordEntry.nameOf(name, column));
            if (rule == null) {
                unmatchedColumns.add(column);
            } else {
                waits.add(gatherNanos(rule));
            }
        }
        gatherNanos = waits.build().min().orElse(0);
        noteWaiting();
    }

    /**
     * For how long, by their timestamps, rows may be buffered. The function has no processing-time timer, so only a
     * later row can release them. That is acceptable only under a rule whose outputs wait for later rows anyway.
     */
    private static long gatherNanos(Rule rule) {
        return rule.samplesAhead() > 0
                ? TimeUnit.NANOSECONDS.convert(rule.options().maxLatency()) / 2
                : 0;
    }

    /** Buffers a row that has just arrived, and filters the buffer unless it is worth waiting for more. */
    void add(byte[] row, long stamp) {
        quiet = false;
        buffered.add(row);
        if (journalRoom <= 0
                || Math.abs(TimeRules.between(filteredAt, stamp)) >= gatherNanos
                || buffered.count() >= MAX_BUFFERED_ROWS
                || waitingBytes() > mostBytes) {
            filteredAt = stamp;
            filter();
        }
    }

    /** Gives the stream its next row, from the buffer or from a journal that is being replayed. */
    void feed(WaitingRow row) {
        quiet = false;
        row.number = nextNumber++;
        for (int i = 0; i < unmatchedColumns.size(); i++) {
            row.reject(unmatchedColumns.get(i), RejectReason.NO_FILTER);
        }
        stream.add(rows.entryOf(row));
    }

    /** Feeds the buffered rows to the stream, and emits every row whose outputs can be computed. */
    void filter() {
        buffered.drain(row -> feed(new WaitingRow(row)));
        stream.flush();
        noteWaiting();
    }

    private void noteWaiting() {
        streamRecords = stream.waitingRecords();
        streamBytes = stream.waitingBytes();
    }

    int waitingRecords() {
        return streamRecords + buffered.count();
    }

    long waitingBytes() {
        return streamBytes + buffered.bytes();
    }

    /** Numbers the rows of a new snapshot from 0. The rows of its journal continue the sequence. */
    void renumber(List<WaitingRow> rows) {
        nextNumber = 0;
        rows.forEach(row -> row.number = nextNumber++);
    }
}
