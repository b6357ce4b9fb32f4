package io.tapline.signal.internal;

import static io.tapline.signal.internal.Bench.IDENTITY;
import static io.tapline.signal.internal.Bench.MS;
import static io.tapline.signal.internal.Bench.shortWait;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.design.FirFilter;
import io.tapline.signal.Origin;
import io.tapline.signal.Sample;
import io.tapline.signal.internal.order.RecordBatch;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A batch's steady runs take a short cut, which a record by itself never does. */
class SteadyRunsTest {
    @Test
    void aBatchLeavesTheSameOutputRejectsAndStateAsItsRecordsOneByOne() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            Bench whole = new Bench(IDENTITY, shortWait().validRange(-3, 3));
            Bench singly = new Bench(IDENTITY, shortWait().validRange(-3, 3));
            long time = 0;
            for (int round = 0; round < 30; round++) {
                RecordBatch<Origin> batch = new RecordBatch<>();
                for (int left = 1 + random.nextInt(60); left > 0; left--) {
                    time += random.nextInt(40) == 0 ? random.nextInt(-16, 16) * MS / 2 : MS;
                    batch.add(time, new Random(time * 0x9E3779B97F4A7C15L).nextGaussian(), Origin.line("in", left));
                    singly.stream.add(batch.slice(batch.size() - 1, batch.size()));
                }
                whole.stream.add(batch);
                assertThat(whole.snapshot()).as("seed %d", seed).isEqualTo(singly.snapshot());
            }
            assertThat(whole.finish().samples).isNotEmpty().isEqualTo(singly.finish().samples);
            assertThat(whole.rejects).isNotEmpty().isEqualTo(singly.rejects);
        }
    }

    /** In the square of their number, these would take minutes. */
    @ParameterizedTest
    @ValueSource(doubles = {3000, 1 / 900.0})
    void aBacklogOfMoreThanAnExactRunKeepsItsStamps(double rateHz) {
        Bench bench = new Bench(FirFilter.of(rateHz, 0, 1, 0), shortWait());
        long[] stamps =
                LongStream.range(0, 400_000).map(n -> n * (long) (1e9 / rateHz)).toArray();
        RecordBatch<Origin> batch = new RecordBatch<>();
        Arrays.stream(stamps).forEach(stamp -> batch.add(stamp, 1, null));
        bench.stream.add(batch);
        assertThat(bench.finish().samples.stream().mapToLong(Sample::timeNanos).toArray())
                .isEqualTo(stamps);
    }

    @Test
    void stampsStayExactWhereADoubleCannotHoldTheRunsLength() {
        FirFilter daily = FirFilter.of(1e9 / 86_400_000_000_001L, 0, 1, 0);
        Bench bench = new Bench(daily, shortWait());
        long[] stamps =
                LongStream.range(0, 2000).map(n -> n * 86_400_000_000_001L).toArray();
        RecordBatch<Origin> batch = new RecordBatch<>();
        for (long stamp : stamps) {
            batch.add(stamp, 1, null);
            if (batch.size() == 100) {
                bench.stream.add(batch);
                batch.clear();
            }
        }
        assertThat(bench.finish().samples.stream().mapToLong(Sample::timeNanos).toArray())
                .isEqualTo(stamps);
    }
}
