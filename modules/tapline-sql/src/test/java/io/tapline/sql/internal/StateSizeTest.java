package io.tapline.sql.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.signal.internal.heap.HeapGuard;
import java.util.OptionalLong;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.table.api.dataview.ListView;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The heap is always full here, so the query stops as soon as its state counts for {@link #LIMIT}. */
class StateSizeTest {
    private static final long LIMIT = 100_000;

    private final FunctionHarness harness = new FunctionHarness();

    private void restartOnAFullHeap() {
        harness.heapGuard = new HeapGuard(8 * LIMIT, 8 * LIMIT, () -> OptionalLong.of(8 * LIMIT));
        harness.restart();
    }

    private void send(int sensors, int from, int to) {
        for (int position = from; position < to; position++) {
            for (int sensor = 0; sensor < sensors; sensor++) {
                harness.send("s" + sensor, position, 1.0);
            }
        }
    }

    private long storedBytes() {
        return harness.state.keySet().stream().mapToLong(harness::storedBytes).sum();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1 << 30})
    void aFleetThatGrowsIsStoppedAtTheSizeOfItsState(long cacheBytes) {
        harness.cacheBytes = cacheBytes;
        restartOnAFullHeap();
        send(60, 0, 1);

        assertThatThrownBy(() -> send(60, 1, 100)).hasCauseInstanceOf(SuppressRestartsException.class);
        assertThat(storedBytes()).isBetween(LIMIT / 2, LIMIT);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1 << 30})
    void stateThatIsReplacedOrClearedCountsNoMore(long cacheBytes) {
        harness.cacheBytes = cacheBytes;
        restartOnAFullHeap();
        for (int round = 0; round < 20; round++) {
            send(4, 100_000 * round, 100_000 * round + 300);
            harness.advanceTo(10_000_000L * round + 4_000_000);
            harness.advanceTo(10_000_000L * round + 8_000_000);
            assertThat(storedBytes()).isZero();
        }
        assertThat(harness.output).hasSize(20 * 4 * 300);
    }

    @Test
    void aRestoredSensorCountsFromItsNextRowOn() {
        send(200, 0, 30);
        restartOnAFullHeap();

        assertThatThrownBy(() -> send(200, 30, 31)).hasCauseInstanceOf(SuppressRestartsException.class);
    }

    @Test
    void stateOnDiskMayHaveAnySize() {
        restartOnAFullHeap();
        for (int sensor = 0; sensor < 200; sensor++) {
            harness.state.put("s" + sensor, new ListView<>() {
                @Override
                public void add(byte[] line) throws Exception {
                    super.add(line.clone());
                }
            });
        }
        send(200, 0, 30);

        assertThat(storedBytes()).isGreaterThan(2 * LIMIT);
    }
}
