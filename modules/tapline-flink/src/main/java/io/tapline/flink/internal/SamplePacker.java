package io.tapline.flink.internal;

import io.tapline.flink.internal.ShuffleRecord.Batch;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.order.RecordBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gathers samples and blocks. */
public final class SamplePacker extends Packer {
    static final Kind<SamplePacker> KIND = (runtime, outlet) -> new SamplePacker(outlet);

    /** A block of this size is a batch by itself. */
    private static final int LARGE_BLOCK = 256;

    /** Single samples are dealt to their shares in groups, so that the cache misses of a group overlap. */
    private static final int GROUP = 64;

    private final String[] sensors = new String[GROUP];
    private final long[] times = new long[GROUP];
    private final double[] values = new double[GROUP];
    private final @Nullable Origin[] origins = new Origin[GROUP];
    private final int[] hashes = new int[GROUP];
    private final long[] fetched = new long[GROUP];
    private int undealt;

    private final PackerShard[] shares = new PackerShard[SHARES];
    private final RecordBatch<Origin> batch = new RecordBatch<>();
    private int samples;

    private SamplePacker(Outlet outlet) {
        super(outlet);
        Arrays.setAll(shares, share -> new PackerShard());
    }

    void reading(Reading reading, @Nullable Origin origin) {
        if (reading instanceof Sample sample) {
            sample(sample.sensor(), sample.timeNanos(), sample.value(), origin);
        } else {
            block(reading.sensor(), reading.timeNanos(), ((SampleBlock) reading).values(), origin);
        }
    }

    public void sample(String sensor, long timeNanos, double value, @Nullable Origin origin) {
        sensors[undealt] = sensor;
        times[undealt] = timeNanos;
        values[undealt] = value;
        origins[undealt] = origin;
        samples++;
        if (++undealt == GROUP) {
            deal();
        }
    }

    public void block(String sensor, long timeNanos, double[] values, @Nullable Origin origin) {
        deal();
        PackerShard share = shares[PackerShard.of(PackerShard.scatter(sensor))];
        if (values.length >= LARGE_BLOCK) {
            if (share.has(sensor)) {
                send(share);
            }
            outlet.send(new Batch(sensor, RecordBatch.of(timeNanos, values, origin)));
        } else if (values.length > 0) {
            share.add(sensor, timeNanos, values, origin);
            samples += values.length;
        }
    }

    @Override
    public boolean isEmpty() {
        return samples == 0;
    }

    @Override
    public boolean isFull() {
        return samples >= FlushSchedule.MOST_STRETCH * FlushSchedule.SAMPLES_PER_SWEEP;
    }

    @Override
    public int samples() {
        return samples;
    }

    @Override
    public void flush() {
        flush(0, SHARES);
    }

    @Override
    void flush(int from, int to) {
        deal();
        for (int share = from; share < to; share++) {
            send(shares[share]);
        }
    }

    private void deal() {
        // Java has no prefetch, but a short loop of loads that do not depend on each other is one.
        for (int i = 0; i < undealt; i++) {
            hashes[i] = PackerShard.scatter(sensors[i]);
        }
        for (int i = 0; i < undealt; i++) {
            fetched[i] = shares[PackerShard.of(hashes[i])].homeOf(hashes[i]);
        }
        for (int i = 0; i < undealt; i++) {
            shares[PackerShard.of(hashes[i])].add(sensors[i], times[i], values[i], origins[i]);
        }
        undealt = 0;
    }

    private void send(PackerShard share) {
        samples -= share.samples();
        share.drain(batch, (sensor, records) -> outlet.send(new Batch(sensor, records)));
    }
}
