package io.tapline.signal.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.design.FirFilter;
import io.tapline.signal.Origin;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.output.OutputBatch;
import io.tapline.signal.internal.rules.Rule;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** One sensor's stream with all that it puts out. Times are in milliseconds, which is the period at 1 kHz. */
class Bench implements SensorStream.Listener {
    static final long MS = 1_000_000;
    static final FirFilter IDENTITY = FirFilter.of(1000, 1);

    final List<Sample> samples = new ArrayList<>();
    final List<SampleBlock> blocks = new ArrayList<>();
    final List<Reject> rejects = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final SampleCounts counts = new SampleCounts();
    SensorStream stream;
    private long line;

    Bench(FirFilter filter, StreamOptions.Builder options) {
        this(Stages.of(filter), options);
    }

    Bench(Stages stages, StreamOptions.Builder options) {
        stream = new SensorStream("s", new Rule(stages, options.build()), counts, this);
    }

    /** Stamps and flags must be equal, and values but for rounding. */
    static void assertSame(List<Sample> actual, List<Sample> expected) {
        for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
            Sample want = expected.get(i);
            double value = actual.get(i).value();
            double allowed = Math.abs(value - want.value()) < 1e-11 ? value : want.value();
            Sample same = new Sample(want.sensor(), want.timeNanos(), allowed, want.edge(), want.filled());
            if (!actual.get(i).equals(same)) {
                throw new AssertionError("output " + i + " is " + actual.get(i) + ", not " + want);
            }
        }
        assertThat(actual.size()).isEqualTo(expected.size());
    }

    /**
     * Sends all and finishes, in random blocks and batches, and often carries on from a snapshot. No output may be
     * earlier than the stream has said, since a watermark would have passed it.
     */
    Bench sendInBatches(List<Sample> sent, Random random, int longestBlock) {
        RecordBatch<Origin> batch = new RecordBatch<>();
        // Records that step far back hold no watermark.
        boolean rewinds = hasSteppedBack(sent);
        for (int from = 0, to; from < sent.size(); from = to) {
            int most = Math.min(sent.size(), from + 1 + random.nextInt(longestBlock));
            to = from + 1;
            while (to < most && sent.get(to).timeNanos() == sent.get(to - 1).timeNanos() + MS) {
                to++;
            }
            double[] values =
                    sent.subList(from, to).stream().mapToDouble(Sample::value).toArray();
            batch.add(sent.get(from).timeNanos(), values, 0, values.length, Origin.line("in", from));
            if (random.nextInt(5 * longestBlock * longestBlock) == 0 || to == sent.size()) {
                int emitted = samples.size();
                long earliest = IntStream.range(0, batch.size())
                        .mapToLong(batch::time)
                        .min()
                        .orElseThrow();
                long promised = Math.min(
                        stream.earliestWaiting(), earliest - stream.rule().leadNanos());
                stream.add(batch);
                for (Sample output : samples.subList(emitted, rewinds ? emitted : samples.size())) {
                    assertThat(output.timeNanos()).isGreaterThanOrEqualTo(promised);
                }
                batch.clear();
                if (random.nextBoolean()) {
                    restoreWith(stream.rule());
                }
            }
        }
        return finish();
    }

    /** A wait of five periods. */
    static StreamOptions.Builder shortWait() {
        return StreamOptions.builder().maxDisorder(Duration.ofMillis(5));
    }

    /** Sends single samples whose value is their time. */
    Bench at(double... times) {
        for (double time : times) {
            send(time, time);
        }
        return this;
    }

    Bench range(int from, int to) {
        for (int time = from; time < to; time++) {
            send(time, time);
        }
        return this;
    }

    Bench send(double time, double... values) {
        stream.add(RecordBatch.of(Math.round(time * MS), values, Origin.line("in", ++line)));
        return this;
    }

    private static boolean hasSteppedBack(List<Sample> sent) {
        return IntStream.range(1, sent.size())
                .anyMatch(i -> sent.get(i).timeNanos() < sent.get(i - 1).timeNanos() - 5 * MS);
    }

    Bench finish() {
        stream.finish();
        return this;
    }

    byte[] snapshot() {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            stream.write(new DataOutputStream(bytes));
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Bench restoreWith(Rule rule) {
        try {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(snapshot()));
            stream = SensorStream.read(in, "s", rule, counts, this);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    double[] times() {
        return samples.stream().mapToDouble(s -> (double) s.timeNanos() / MS).toArray();
    }

    double[] values() {
        return samples.stream().mapToDouble(Sample::value).toArray();
    }

    List<RejectReason> reasons() {
        return rejects.stream().map(Reject::reason).toList();
    }

    /** One letter a sample: e for edge, f for filled, b for both. */
    String flags() {
        StringBuilder flags = new StringBuilder();
        samples.forEach(s -> flags.append(".efb".charAt((s.edge() ? 1 : 0) + (s.filled() ? 2 : 0))));
        return flags.toString();
    }

    @Override
    public void filtered(OutputBatch outputs) {
        outputs.forEachSample(samples::add);
        outputs.forEachBlock(blocks::add, false);
    }

    @Override
    public void rejected(Reject reject) {
        rejects.add(reject);
    }

    @Override
    public void warn(String warning) {
        warnings.add(warning);
    }
}
