package io.tapline.sql.internal;

import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.records.RecordRules;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.functions.ProcessTableFunction.Context;
import org.apache.flink.table.functions.ProcessTableFunction.TimeContext;

/** Takes each row to its sensor's stream, and keeps each sensor's one timer. */
final class RowProcessor {
    private static final long END_OF_INPUT = Long.MAX_VALUE;

    private final RowConverter rows;
    private final Consumer<RowData> output;
    private final FunctionMetrics tally;
    private final JournalStore store;

    RowProcessor(
            ColumnPositions columns,
            RecordRules rules,
            Consumer<RowData> output,
            MetricGroup metrics,
            StateSize size,
            LongSupplier cacheBytes) {
        this.output = output;
        rows = new RowConverter(columns);
        tally = new FunctionMetrics(metrics);
        store = new JournalStore(rows, rules, new RowEmitter(rows, output), tally, size, cacheBytes);
    }

    void onRow(Context context, ListView<byte[]> state, RowData input) throws Exception {
        byte[] row = rows.bytesOf(input);
        if (!rows.hasTime(input)) {
            tally.counts.reject(RejectReason.MALFORMED);
            output.accept(rows.unfiltered(new HeldRow(row), RejectReason.MALFORMED.word()));
            return;
        }
        RowConverter.Key key = rows.keyOf(input);
        if (store.defer(key, row, state)) {
            return;
        }
        OpenSensor known = store.take(key, state);
        OpenSensor sensor = known == null ? store.create(key, rows.sensorOf(input)) : known;
        sensor.add(row, rows.stampOf(input));
        if (known != null || setTimer(context, sensor)) {
            store.putBack(sensor, row, state);
        } else {
            finish(sensor, state);
        }
    }

    /** Ends the segment of a sensor that has been silent since its timer was set, and all at the end of the input. */
    void onTimer(Context context, ListView<byte[]> state) throws Exception {
        OpenSensor sensor = store.take(state);
        if (sensor == null) {
            return;
        }
        sensor.filter();
        if (!sensor.quiet && setTimer(context, sensor)) {
            sensor.quiet = true;
            // Only a snapshot can tell which rows came out with no new one.
            sensor.journalRoom = 0;
            store.putBack(sensor, null, state);
        } else {
            finish(sensor, state);
        }
    }

    /** Counts from the later of the two clocks, so that neither a backlog nor a wrong clock looks like silence. */
    private static boolean setTimer(Context context, OpenSensor sensor) {
        TimeContext<Long> clock = context.timeContext(Long.class);
        Long watermark = clock.currentWatermark();
        long now = Math.max(
                watermark == null ? Long.MIN_VALUE : watermark,
                TimeUnit.NANOSECONDS.toMillis(sensor.stream.latestStamp()));
        if (now == END_OF_INPUT) {
            return false;
        }
        long due = now + Math.max(1, sensor.stream.idleTimeout().toMillis());
        clock.registerOnTime(due < now ? END_OF_INPUT : due);
        return true;
    }

    private void finish(OpenSensor sensor, ListView<byte[]> state) {
        sensor.stream.finish();
        store.forget(sensor, state);
    }
}
