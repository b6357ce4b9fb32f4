package io.tapline.flink.internal;

import io.tapline.flink.internal.ShuffleRecord.Batch;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.order.RecordBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The packer for samples and blocks. It emits a {@link Batch} for each sensor. */
public final class SamplePacker extends Packer {
    static final Factory<SamplePacker> FACTORY = (runtime, output) -> new SamplePacker(output);

    /** A block with at least this many samples is sent at once, as a batch of its own. */
    private static final int LARGE_BLOCK = 256;

    /**
     * Single samples are staged in groups of this size before they go to their shards, so that their cache misses
     * overlap.
     */
    private static final int STAGING_SIZE = 64;

    private final String[] sensors = new String[STAGING_SIZE];
    private final long[] times = new long[STAGING_SIZE];
    private final double[] values = new double[STAGING_SIZE];
    private final @Nullable Origin[] origins = new Origin[STAGING_SIZE];
    private final int[] hashes = new int[STAGING_SIZE];
    /** Never read. Storing the loaded cells keeps the JIT compiler from removing the loads. */
    private final long[] prefetched = new long[STAGING_SIZE];

    private int staged;

    private final PackerShard[] shards = new PackerShard[SHARDS];
    private final RecordBatch<Origin> batch = new RecordBatch<>();
    private int samples;

    private SamplePacker(Output output) {
        super(output);
        Arrays.setAll(shards, shard -> new PackerShard());
    }

    void reading(Reading reading, @Nullable Origin origin) {
        if (reading instanceof Sample sample) {
            sample(sample.sensor(), sample.timeNanos(), sample.value(), origin);
        } else {
            block(reading.sensor(), reading.timeNanos(), ((SampleBlock) reading).values(), origin);
        }
    }

    public void sample(String sensor, long timeNanos, double value, @Nullable Origin origin) {
        sensors[staged] = sensor;
        times[staged] = timeNanos;
        values[staged] = value;
        origins[staged] = origin;
        samples++;
        if (++staged == STAGING_SIZE) {
            moveStagedToShards();
        }
    }

    public void block(String sensor, long timeNanos, double[] values, @Nullable Origin origin) {
        moveStagedToShards();
        PackerShard shard = shards[PackerShard.shardOf(PackerShard.hash(sensor))];
        if (values.length >= LARGE_BLOCK) {
            // The sensor's earlier records must leave first.
            if (shard.has(sensor)) {
                send(shard);
            }
            output.send(new Batch(sensor, RecordBatch.of(timeNanos, values, origin)));
        } else if (values.length > 0) {
            shard.add(sensor, timeNanos, values, origin);
            samples += values.length;
        }
    }

    @Override
    public boolean isEmpty() {
        return samples == 0;
    }

    @Override
    public boolean isFull() {
        return samples >= FlushSchedule.MAX_STRETCH * FlushSchedule.SAMPLES_PER_CYCLE;
    }

    @Override
    public int samples() {
        return samples;
    }

    @Override
    public void flush() {
        flush(0, SHARDS);
    }

    @Override
    void flush(int from, int to) {
        moveStagedToShards();
        for (int shard = from; shard < to && samples > 0; shard++) {
            send(shards[shard]);
        }
    }

    private void moveStagedToShards() {
        // Java has no prefetch instruction, but a short loop of independent loads has the same effect.
        for (int i = 0; i < staged; i++) {
            hashes[i] = PackerShard.hash(sensors[i]);
        }
        for (int i = 0; i < staged; i++) {
            prefetched[i] = shards[PackerShard.shardOf(hashes[i])].prefetch(hashes[i]);
        }
        for (int i = 0; i < staged; i++) {
            shards[PackerShard.shardOf(hashes[i])].add(sensors[i], times[i], values[i], origins[i]);
        }
        staged = 0;
    }

    private void send(PackerShard shard) {
        samples -= shard.samples();
        shard.drain(batch, (sensor, records) -> output.send(new Batch(sensor, records)));
    }
}
