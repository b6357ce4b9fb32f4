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

/** Does one subtask's work: it passes each row to its sensor's stream, and keeps an idle-timeout timer per sensor. */
final class RowProcessor {
    private static final long END_OF_INPUT = Long.MAX_VALUE;

    private final RowConverter rows;
    private final Consumer<RowData> output;
    private final FunctionMetrics metrics;
    private final JournalStore store;

    RowProcessor(
            ColumnPositions columns,
            RecordRules rules,
            Consumer<RowData> output,
            MetricGroup group,
            StateSize size,
            LongSupplier cacheBytes) {
        this.output = output;
        rows = new RowConverter(columns);
        metrics = new FunctionMetrics(group);
        store = new JournalStore(rows, rules, new RowEmitter(rows, output), metrics, size, cacheBytes);
    }

    void onRow(Context context, ListView<byte[]> state, RowData input) throws Exception {
        byte[] row = rows.bytesOf(input);
        if (!rows.hasTime(input)) {
            metrics.counts.reject(RejectReason.MALFORMED);
            output.accept(rows.unfiltered(new WaitingRow(row), RejectReason.MALFORMED.word()));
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

    /**
     * Finishes a sensor that has had no row since its timer last fired, and every sensor at the end of the input. For
     * any other sensor, it sets the timer again.
     */
    void onTimer(Context context, ListView<byte[]> state) throws Exception {
        OpenSensor sensor = store.take(state);
        if (sensor == null) {
            return;
        }
        sensor.filter();
        if (!sensor.quiet && setTimer(context, sensor)) {
            sensor.quiet = true;
            // A journal entry needs a new row. These rows were emitted without one, so a snapshot is forced.
            sensor.journalRoom = 0;
            store.putBack(sensor, null, state);
        } else {
            finish(sensor, state);
        }
    }

    /**
     * Sets the timer, or returns false at the end of the input. The timeout counts from the watermark or the sensor's
     * latest timestamp, whichever is later, so that neither a backlog nor a wrong sensor clock makes it look idle.
     */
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
