package io.tapline.flink.internal;

import static io.tapline.flink.Signals.assertFiltered;
import static io.tapline.flink.Signals.samples;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.signal.FilterRules;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.heap.HeapGuard;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ten sensors start small and grow to over 8 kB each, on a heap that is full once they take an eighth of it. */
class GrowingFleetTest {
    private static final int SENSORS = 10;
    private static final long HEAP = 320_000;
    private static final FirFilter LONG = FirFilter.of(
            1000,
            IntStream.rangeClosed(-500, 500).mapToDouble(k -> Math.cos(k) / 100).toArray());

    private final OperatorHarness harness = new OperatorHarness(FilterRules.builder()
            .add(
                    "*",
                    LONG,
                    StreamOptions.builder().maxDisorder(Duration.ofMillis(20)).build())
            .build());

    GrowingFleetTest() {
        harness.cacheBytes = 0;
        harness.heapGuard = new HeapGuard(HEAP, HEAP, () -> OptionalLong.of(HEAP));
    }

    @AfterEach
    void close() throws Exception {
        harness.close();
    }

    private void send(int from, int to) throws Exception {
        for (int sensor = 0; sensor < SENSORS; sensor++) {
            harness.send(samples("s" + sensor, from, to)).pass(2 * OperatorHarness.GATHER);
        }
    }

    private void assertAllFiltered(int length) throws Exception {
        harness.finish();
        for (int sensor = 0; sensor < SENSORS; sensor++) {
            assertFiltered(harness.output, LONG, samples("s" + sensor, 0, length));
        }
    }

    @Test
    void itStopsWithoutRestartsAndResumesWithMoreHeap() throws Exception {
        harness.open(null);
        send(0, 50);
        OperatorSubtaskState checkpoint = harness.checkpoint();
        assertThat(harness.output).isEmpty();

        assertThatThrownBy(() -> send(50, 1200))
                .isInstanceOf(SuppressRestartsException.class)
                .hasCauseInstanceOf(InvalidInputException.class);

        harness.output.clear();
        harness.heapGuard = new HeapGuard(100 * HEAP, 80 * HEAP, OptionalLong::empty);
        harness.open(checkpoint);
        send(50, 1200);
        assertAllFiltered(1200);
    }

    @Test
    void aSnapshotIsNeverRefusedAndRestoredStateCounts() throws Exception {
        harness.cacheBytes = Long.MAX_VALUE;
        harness.open(null);
        send(0, 1200);
        harness.open(harness.checkpoint());

        assertThatThrownBy(() -> harness.send(samples("s0", 1200, 1201)).pass(2 * OperatorHarness.GATHER))
                .isInstanceOf(SuppressRestartsException.class);
    }

    @ParameterizedTest
    @CsvSource({"300, 1000000000", "1000000, 40000"})
    void namesThatNeverRepeatAreRejectedBeforeTheyFillTheHeap(long sensors, long bytes) throws Exception {
        harness.defaultLimit = new SensorLimit(sensors, bytes);
        harness.heapGuard = new HeapGuard(
                HEAP,
                HEAP,
                () -> OptionalLong.of(1600 * harness.function.totals().sensors()));
        harness.open(null);
        for (int sensor = 0; sensor < 300; sensor++) {
            harness.send(samples("s" + sensor, 0, 1)).pass(2 * OperatorHarness.GATHER);
        }

        long admitted = harness.function.totals().sensors();
        assertThat(admitted).isBetween(170L, 199L);
        assertThat(harness.filter.getSideOutput(TaplineTypes.REJECTS)).hasSize((int) (300 - admitted));
    }

    @Test
    void stateOnDiskMayHaveAnySize() throws Exception {
        harness.rocksDb = true;
        harness.open(null);
        send(0, 1200);
        assertAllFiltered(1200);
    }

    @Test
    void waitingRecordsCountAsState() {
        LiveSensorTotals totals = new LiveSensorTotals();
        totals.add(new SensorStatus(0, 0, 20, 20, 50_000));
        assertThat(totals.heapBytes()).isBetween(50_000L, 51_000L);
    }
}
