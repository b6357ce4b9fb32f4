package io.tapline.flink.internal;

import static io.tapline.flink.Signals.LOW_PASS;
import static io.tapline.flink.Signals.MS;
import static io.tapline.flink.Signals.START;
import static io.tapline.flink.Signals.assertFiltered;
import static io.tapline.flink.Signals.samples;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.flink.internal.ShuffleRecord.Heartbeat;
import io.tapline.signal.FilterRules;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OperatorsTest {
    private static final int DELAY = LOW_PASS.length() / 2;
    private static final long START_MILLIS = START / MS;
    private static final long IDLE = 2000;

    private final OperatorHarness harness = new OperatorHarness(FilterRules.builder()
            .add(
                    "?",
                    LOW_PASS,
                    StreamOptions.builder()
                            .maxDisorder(Duration.ofMillis(20))
                            .idleTimeout(Duration.ofMillis(IDLE))
                            .build())
            .build());

    @AfterEach
    void close() throws Exception {
        harness.close();
    }

    @ParameterizedTest
    @CsvSource({"false, 1000000", "false, 4000", "false, 0", "true, 1000000", "true, 4000"})
    void aRestoreAtAnyPointChangesNothing(boolean rocksDb, long cacheBytes) throws Exception {
        harness.rocksDb = rocksDb;
        harness.cacheBytes = cacheBytes;
        harness.open(null);
        Random random = new Random(cacheBytes);
        int sent = 0;
        for (int round = 0; round < 12; round++) {
            int count = 1 + random.nextInt(round % 3 == 2 ? 600 : 15);
            List<Sample> block = samples("b", sent, sent + count);
            double[] values = block.stream().mapToDouble(Sample::value).toArray();
            harness.send(samples("a", sent, sent + count)).send(samples("c", sent, sent + count));
            harness.send(List.of(new SampleBlock("b", block.get(0).timeNanos(), values)));
            sent += count;
            if (random.nextBoolean()) {
                OperatorSubtaskState state = harness.checkpoint();
                int committed = harness.output.size();
                harness.send(samples("a", sent, sent + 100)).pass(OperatorHarness.GATHER);
                harness.output.subList(committed, harness.output.size()).clear();
                harness.open(state);
            }
        }
        harness.finish();
        for (String sensor : List.of("a", "b", "c")) {
            assertFiltered(harness.output, LOW_PASS, samples(sensor, 0, sent));
        }
    }

    @Test
    void computableOutputWaitsNoLongerThanTheGatheringTime() throws Exception {
        harness.open(null).send(samples("a", 0, 100)).pass(OperatorHarness.GATHER - 1);
        assertThat(harness.output).isEmpty();
        assertThat(harness.pass(1).output).hasSize(100 - DELAY);
    }

    @Test
    void stateIsWrittenOnlyAtCheckpointsUnlessTheCacheIsFull() throws Exception {
        harness.cacheBytes = 2500;
        harness.open(null).send(samples("a", 0, 100)).pass(OperatorHarness.GATHER);
        assertThat(harness.filter.numKeyedStateEntries()).isZero();
        harness.send(samples("b", 0, 100)).pass(OperatorHarness.GATHER);
        assertThat(harness.filter.numKeyedStateEntries()).isOne();
        harness.checkpoint();
        assertThat(harness.filter.numKeyedStateEntries())
                .as("two sensors, and the clocks")
                .isEqualTo(2 + OperatorHarness.KEY_GROUPS);
    }

    @Test
    void aSilentSensorsTailComesOutAndItsStateAndTimerAreGone() throws Exception {
        harness.open(null).send(samples("a", 0, 100)).pass(IDLE - 500);
        harness.send(samples("a", 100, 200)).checkpoint();
        assertThat(harness.pass(IDLE).output).hasSize(200 - DELAY);
        assertThat(harness.filter.numEventTimeTimers()).isOne();
        assertFiltered(harness.pass(3 * OperatorHarness.TICK).output, LOW_PASS, samples("a", 0, 200));
        harness.checkpoint();
        assertThat(harness.filter.numKeyedStateEntries()).isZero();
        assertThat(harness.filter.numEventTimeTimers()).isZero();
        assertThat(harness.function.totals().sensors()).isZero();
    }

    @Test
    void anOutageIsNotSilence() throws Exception {
        harness.open(null).send(samples("a", 0, 100)).send(samples("b", 0, 100));
        OperatorSubtaskState state = harness.pass(IDLE / 2).checkpoint();
        harness.now += 100 * IDLE;
        harness.open(state);
        assertThat(harness.function.totals().waitingSamples()).isEqualTo(2 * DELAY);
        harness.pass(IDLE / 2 - 200).send(samples("a", 100, 200)).pass(2 * IDLE);
        assertFiltered(harness.output, LOW_PASS, samples("a", 0, 200));
        assertFiltered(harness.output, LOW_PASS, samples("b", 0, 100));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void silenceAddsUpAcrossRestores(boolean rocksDb) throws Exception {
        harness.rocksDb = rocksDb;
        harness.open(null).send(samples("a", 0, 100));
        for (int restore = 0; restore < 4; restore++) {
            OperatorSubtaskState state = harness.pass(IDLE / 4).checkpoint();
            harness.now += 7 * IDLE;
            harness.open(state);
        }
        assertThat(harness.output).hasSize(100 - DELAY);
        assertFiltered(harness.pass(3 * OperatorHarness.TICK).output, LOW_PASS, samples("a", 0, 100));
    }

    @Test
    void silenceCountsOnlyWhileTheSourceSaysThatItHasCaughtUp() throws Exception {
        harness.open(null).caughtUp().send(samples("a", 0, 100));
        assertThat(harness.pass(10 * IDLE).output).hasSize(100 - DELAY);
        for (int i = 0; i < 12; i++) {
            harness.caughtUp().pass(2 * OperatorHarness.TICK);
        }
        assertFiltered(harness.output, LOW_PASS, samples("a", 0, 100));
    }

    @Test
    void onTheHeapTheLimitAlsoGoesByTheSensorsBytes() throws Exception {
        harness.open(null).send(samples("a", 0, 100)).send(samples("b", 0, 100));
        harness.open(harness.checkpoint()).send(samples("a", 100, 200)).checkpoint();
        LiveSensorTotals totals = harness.function.totals();
        long heap = 2 * totals.storedBytes();
        assertThat(heap).isGreaterThan(2 * 2L * DELAY * Double.BYTES);
        assertThat(SensorLimit.of(new Configuration(), heap, false).storedBytes())
                .isEqualTo(totals.storedBytes());
        assertThat(new SensorLimit(1000, heap / 2).isReached(totals)).isTrue();
        assertThat(new SensorLimit(1000, heap).isReached(totals)).isFalse();
        assertThat(harness.pass(2 * IDLE).function.totals().storedBytes()).isZero();
    }

    @Test
    void waitingRecordsCountAmongThoseBytes() {
        LiveSensorTotals totals = new LiveSensorTotals();
        totals.addStored(50);
        totals.add(new SensorStatus(0, 0, 20, 20, 5000));
        assertThat(new SensorLimit(1000, 5050).isReached(totals)).isTrue();
        assertThat(new SensorLimit(1000, 5051).isReached(totals)).isFalse();
    }

    @Test
    void sensorsBeyondTheLimitAreRejectedUntilThereIsRoom() throws Exception {
        harness.maxSensors = 2;
        harness.open(null).send(samples("a", 0, 100)).send(samples("b", 0, 100));
        harness.open(harness.checkpoint())
                .send(samples("c", 0, 3))
                .send(samples("a", 100, 200))
                .pass(2 * IDLE);
        assertThat(harness.filter.getSideOutput(TaplineTypes.REJECTS))
                .hasSize(3)
                .allMatch(record -> record.getValue().detail().contains("limit of 2 live sensors"));
        harness.send(samples("c", 3, 100)).finish();
        assertFiltered(harness.output, LOW_PASS, samples("a", 0, 200));
        assertFiltered(harness.output, LOW_PASS, samples("c", 3, 100));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void restoredSensorsTimeOutByTheNewRules(boolean rocksDb) throws Exception {
        StreamOptions patient = StreamOptions.builder()
                .maxDisorder(Duration.ofMillis(20))
                .idleTimeout(Duration.ofHours(1))
                .build();
        try (OperatorHarness before = new OperatorHarness(
                FilterRules.builder().add("*", LOW_PASS, patient).build())) {
            before.rocksDb = rocksDb;
            harness.rocksDb = rocksDb;
            harness.open(before.open(null)
                    .send(samples("a", 0, 100))
                    .send(samples("unknown", 0, 100))
                    .checkpoint());
        }
        assertThat(harness.filter.numEventTimeTimers()).isEqualTo(2);
        assertThat(harness.pass(IDLE).output).isEmpty();
        assertThat(harness.filter.getSideOutput(TaplineTypes.REJECTS)).hasSize(DELAY);
        assertThat(harness.pass(3 * OperatorHarness.TICK).output).hasSize(DELAY);
        assertThat(harness.filter.numEventTimeTimers()).isZero();
    }

    @Test
    void timeInWhichOnePackerCannotSendIsNotSilence() throws Exception {
        harness.open(null).send(samples("a", 0, 100)).pass(OperatorHarness.GATHER);
        for (int tick = 0; tick < 200; tick++) {
            harness.filter.processElement(new StreamRecord<>(new Heartbeat("k", 0, 0, 2, OperatorHarness.TICK)));
        }
        for (int tick = 0; tick < 200; tick++) {
            harness.filter.processElement(new StreamRecord<>(new Heartbeat("k", 0, 1, 2, OperatorHarness.TICK)));
        }
        assertThat(harness.pump().output).hasSize(100 - DELAY);

        harness.filter.processElement(new StreamRecord<>(new Heartbeat("k", 0, 0, 2, Heartbeat.FINISHED)));
        for (int tick = 0; tick < 30; tick++) {
            harness.filter.processElement(new StreamRecord<>(new Heartbeat("k", 0, 1, 2, OperatorHarness.TICK)));
        }
        assertThat(harness.pump().output).hasSize(100);
    }

    @Test
    void theWatermarkStaysBehindWaitingSamplesAcrossARestore() throws Exception {
        harness.open(null).send(samples("a", 0, 100)).watermark(START_MILLIS + 99);
        assertThat(harness.watermarks).isEmpty();
        harness.open(harness.checkpoint()).watermark(START_MILLIS + 500).watermark(Long.MAX_VALUE);
        assertThat(harness.watermarks).containsOnly(START_MILLIS + 99 - DELAY);
        assertThat(harness.finish().watermarks).endsWith(Long.MAX_VALUE);
    }

    @Test
    void aSilentSensorHoldsTheWatermarkUntilItsTailIsOut() throws Exception {
        harness.open(null).send(samples("a", 0, 100)).pass(IDLE / 2).send(samples("a", 100, 200));
        harness.watermark(START_MILLIS + 600_000).pass(IDLE);
        assertThat(harness.watermarks).containsOnly(START_MILLIS + 199 - DELAY);
        assertThat(harness.pass(IDLE).output).hasSize(200);
        assertThat(harness.watermarks).endsWith(START_MILLIS + 600_000);
    }

    @Test
    void aSensorWhoseClockIsFarBehindDoesNotHoldTheWatermark() throws Exception {
        harness.open(null).watermark(START_MILLIS);
        harness.send(samples("a", -86_400_000, -86_399_900)).watermark(START_MILLIS + 10);
        assertThat(harness.pass(OperatorHarness.GATHER).watermarks).endsWith(START_MILLIS + 10);
    }

    @Test
    void theWatermarkLeavesRoomForAMeanThatIsEarlierThanItsSamples() throws Exception {
        StreamOptions mean =
                StreamOptions.builder().grid(StreamOptions.Grid.MEAN).build();
        try (OperatorHarness grid = new OperatorHarness(
                FilterRules.builder().add("*", Stages.at(1), mean).build())) {
            grid.open(null).watermark(START_MILLIS + 400);
            grid.send(List.of(new Sample("a", START + 401 * MS, 1))).pass(OperatorHarness.GATHER);
            long promised = grid.watermarks.get(0);
            assertThat(grid.finish().output.get(0).timeNanos()).isEqualTo(START).isGreaterThan(promised * MS);
        }
    }

    @Test
    void theOutputIsNotIdleWhileSamplesWait() throws Exception {
        harness.open(null).send(samples("a", 0, 100)).packer.processWatermarkStatus(WatermarkStatus.IDLE);
        assertThat(harness.pump().filter.getOutput()).isEmpty();
        assertThat(harness.pass(2 * IDLE).output).hasSize(100);
        assertThat(harness.filter.getOutput()).containsExactly(WatermarkStatus.IDLE);
    }

    @Test
    void aSensorWithNoRuleIsRejectedAndLeavesNoState() throws Exception {
        harness.open(null).send(samples("unknown", 0, 3)).checkpoint();
        assertThat(harness.filter.getSideOutput(TaplineTypes.REJECTS))
                .hasSize(3)
                .allMatch(record -> record.getValue().reason() == RejectReason.NO_FILTER);
        assertThat(harness.filter.numKeyedStateEntries() + harness.filter.numEventTimeTimers())
                .isZero();
    }
}
