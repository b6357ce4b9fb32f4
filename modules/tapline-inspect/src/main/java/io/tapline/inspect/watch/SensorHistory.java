package io.tapline.inspect.watch;

import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.time.TimeRules;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Stream;

/** One sensor's newest readings, in the order of their arrival. */
final class SensorHistory {
    /** Ten seconds at 25.6 kHz, or about 5 MB of single samples. */
    static final int MOST_SAMPLES = 1 << 18;

    /** A slow sensor keeps this many however old they are, since fewer make no plot. */
    static final int FEWEST_SAMPLES = 512;

    private static final int CHUNK_SAMPLES = 64;

    private final double spanNanos;
    private final Deque<RecordBatch<Origin>> chunks = new ArrayDeque<>();
    private RecordBatch<Origin> open = new RecordBatch<>();
    private int chunkedSamples;
    private long previousChunkNanos;
    private long arrivalNanos = System.nanoTime();

    /** The span is measured on the sensor's own clock. */
    SensorHistory(Duration span) {
        spanNanos = span.toMillis() * 1e6;
    }

    synchronized void add(Reading reading) {
        if (reading instanceof SampleBlock block) {
            open.add(block.timeNanos(), block.values(), 0, block.values().length, null);
        } else if (reading instanceof Sample sample) {
            open.add(sample.timeNanos(), sample.value(), null);
        }
        arrivalNanos = System.nanoTime();
        if (open.samples() >= CHUNK_SAMPLES) {
            // The copy has no spare capacity.
            chunks.add(open.slice(0, open.size()));
            chunkedSamples += open.samples();
            open = new RecordBatch<>();
            while (chunks.size() > 1 && canDropOldest()) {
                chunkedSamples -= chunks.removeFirst().samples();
            }
            previousChunkNanos = chunks.getLast().time(chunks.getLast().size() - 1);
        }
    }

    synchronized RecordBatch<Origin> copy() {
        RecordBatch<Origin> all = new RecordBatch<>();
        chunks.forEach(chunk -> append(chunk, all));
        append(open, all);
        return all;
    }

    synchronized Duration silence() {
        return Duration.ofNanos(System.nanoTime() - arrivalNanos);
    }

    private boolean canDropOldest() {
        RecordBatch<Origin> oldest = chunks.getFirst();
        // One stray timestamp must not make all else look old, so two chunks have to agree.
        boolean isOld = Stream.of(previousChunkNanos, chunks.getLast().time(0))
                .allMatch(now -> Math.abs(TimeRules.between(oldest.time(oldest.size() - 1), now)) >= spanNanos);
        return chunkedSamples > MOST_SAMPLES || (isOld && chunkedSamples - oldest.samples() >= FEWEST_SAMPLES);
    }

    private static void append(RecordBatch<Origin> chunk, RecordBatch<Origin> all) {
        for (int record = 0; record < chunk.size(); record++) {
            all.add(chunk, record);
        }
    }
}
