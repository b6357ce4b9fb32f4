package io.tapline.sinks.jdbc;

import io.tapline.flink.internal.FilterMetrics;
import io.tapline.pipeline.Cleanup;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;

/**
 * Gathers samples into batches for a {@link TableWriter}, and emits the rejects. It is an operator because a Flink sink
 * can emit nothing. It has no state: all rows are committed before each checkpoint, and a replay overwrites them.
 */
final class UpsertOperator<T extends Reading> extends AbstractStreamOperator<Reject>
        implements OneInputStreamOperator<T, Reject> {
    private static final long serialVersionUID = 1L;
    private static final int BATCH_ROWS = 10_000;

    private final JdbcOutput target;
    private transient TableWriter writer;
    private transient List<Sample> batch;
    private transient Counter rejects;
    private transient boolean hasTimer;

    UpsertOperator(JdbcOutput target) {
        this.target = target;
    }

    @Override
    public void open() throws Exception {
        super.open();
        writer = new TableWriter(target);
        batch = new ArrayList<>();
        rejects = FilterMetrics.rejects(getMetricGroup(), RejectReason.MALFORMED);
    }

    @Override
    public void processElement(StreamRecord<T> record) throws InterruptedException {
        Sample sample = (Sample) record.getValue();
        Sample last = batch.isEmpty() ? null : batch.get(batch.size() - 1);
        // Above a megahertz most samples share a key, and the writer would halve every batch down to single rows.
        if (last != null
                && SampleTable.micros(last) == SampleTable.micros(sample)
                && last.sensor().equals(sample.sensor())) {
            batch.remove(batch.size() - 1);
        }
        batch.add(sample);
        if (batch.size() == BATCH_ROWS) {
            flush();
        } else if (!hasTimer) {
            hasTimer = true;
            flushLater();
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) throws InterruptedException {
        flush();
    }

    @Override
    public void finish() throws InterruptedException {
        flush();
    }

    @Override
    public void close() throws Exception {
        Cleanup.closeAll(writer);
        super.close();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failure in a timer fails the task.
    private void flushLater() {
        ProcessingTimeService clock = getProcessingTimeService();
        clock.registerTimer(
                clock.getCurrentProcessingTime() + target.batchWait().toMillis(), time -> {
                    hasTimer = false;
                    flush();
                });
    }

    private void flush() throws InterruptedException {
        writer.write(batch, reject -> {
            rejects.inc();
            output.collect(new StreamRecord<>(reject));
        });
        batch.clear();
    }
}
