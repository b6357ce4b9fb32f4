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

    private final OperatorHarness rig = new OperatorHarness(FilterRules.builder()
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
        rig.close();
    }

    @ParameterizedTest
    @CsvSource({"false, 1000000", "false, 4000", "false, 0", "true, 1000000", "true, 4000"})
    void aRestoreAtAnyPointChangesNothing(boolean rocksDb, long cacheBytes) throws Exception {
        rig.rocksDb = rocksDb;
        rig.cacheBytes = cacheBytes;
        rig.open(null);
        Random random = new Random(cacheBytes);
        int sent = 0;
        for (int round = 0; round < 12; round++) {
            int count = 1 + random.nextInt(round % 3 == 2 ? 600 : 15);
            List<Sample> block = samples("b", sent, sent + count);
            double[] values = block.stream().mapToDouble(Sample::value).toArray();
            rig.send(samples("a", sent, sent + count)).send(samples("c", sent, sent + count));
            rig.send(List.of(new SampleBlock("b", block.get(0).timeNanos(), values)));
            sent += count;
            if (random.nextBoolean()) {
                OperatorSubtaskState state = rig.checkpoint();
                int committed = rig.output.size();
                rig.send(samples("a", sent, sent + 100)).pass(OperatorHarness.GATHER);
                rig.output.subList(committed, rig.output.size()).clear();
                rig.open(state);
            }
        }
        rig.finish();
        for (String sensor : List.of("a", "b", "c")) {
            assertFiltered(rig.output, LOW_PASS, samples(sensor, 0, sent));
        }
    }

    @Test
    void computableOutputWaitsNoLongerThanTheGatheringTime() throws Exception {
        rig.open(null).send(samples("a", 0, 100)).pass(OperatorHarness.GATHER - 1);
        assertThat(rig.output).isEmpty();
        assertThat(rig.pass(1).output).hasSize(100 - DELAY);
    }

    @Test
    void stateIsWrittenOnlyAtCheckpointsUnlessTheCacheIsFull() throws Exception {
        rig.cacheBytes = 2500;
        rig.open(null).send(samples("a", 0, 100)).pass(OperatorHarness.GATHER);
        assertThat(rig.filter.numKeyedStateEntries()).isZero();
        rig.send(samples("b", 0, 100)).pass(OperatorHarness.GATHER);
        assertThat(rig.filter.numKeyedStateEntries()).isOne();
        rig.checkpoint();
        assertThat(rig.filter.numKeyedStateEntries())
                .as("two sensors, and the clocks")
                .isEqualTo(2 + OperatorHarness.KEY_GROUPS);
    }

    @Test
    void aSilentSensorsTailComesOutAndItsStateAndTimerAreGone() throws Exception {
        rig.open(null).send(samples("a", 0, 100)).pass(IDLE - 500);
        rig.send(samples("a", 100, 200)).checkpoint();
        assertThat(rig.pass(IDLE).output).hasSize(200 - DELAY);
        assertThat(rig.filter.numEventTimeTimers()).isOne();
        assertFiltered(rig.pass(3 * OperatorHarness.TICK).output, LOW_PASS, samples("a", 0, 200));
        rig.checkpoint();
        assertThat(rig.filter.numKeyedStateEntries()).isZero();
        assertThat(rig.filter.numEventTimeTimers()).isZero();
        assertThat(rig.function.totals().sensors()).isZero();
    }

    @Test
    void anOutageIsNotSilence() throws Exception {
        rig.open(null).send(samples("a", 0, 100)).send(samples("b", 0, 100));
        OperatorSubtaskState state = rig.pass(IDLE / 2).checkpoint();
        rig.now += 100 * IDLE;
        rig.open(state);
        assertThat(rig.function.totals().waitingSamples()).isEqualTo(2 * DELAY);
        rig.pass(IDLE / 2 - 200).send(samples("a", 100, 200)).pass(2 * IDLE);
        assertFiltered(rig.output, LOW_PASS, samples("a", 0, 200));
        assertFiltered(rig.output, LOW_PASS, samples("b", 0, 100));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void silenceAddsUpAcrossRestores(boolean rocksDb) throws Exception {
        rig.rocksDb = rocksDb;
        rig.open(null).send(samples("a", 0, 100));
        for (int restore = 0; restore < 4; restore++) {
            OperatorSubtaskState state = rig.pass(IDLE / 4).checkpoint();
            rig.now += 7 * IDLE;
            rig.open(state);
        }
        assertThat(rig.output).hasSize(100 - DELAY);
        assertFiltered(rig.pass(3 * OperatorHarness.TICK).output, LOW_PASS, samples("a", 0, 100));
    }

    @Test
    void silenceCountsOnlyWhileTheSourceSaysThatItHasCaughtUp() throws Exception {
        rig.open(null).caughtUp().send(samples("a", 0, 100));
        assertThat(rig.pass(10 * IDLE).output).hasSize(100 - DELAY);
        for (int i = 0; i < 12; i++) {
            rig.caughtUp().pass(2 * OperatorHarness.TICK);
        }
        assertFiltered(rig.output, LOW_PASS, samples("a", 0, 100));
    }

    @Test
    void onTheHeapTheLimitAlsoGoesByTheSensorsBytes() throws Exception {
        rig.open(null).send(samples("a", 0, 100)).send(samples("b", 0, 100));
        rig.open(rig.checkpoint()).send(samples("a", 100, 200)).checkpoint();
        LiveSensorTotals totals = rig.function.totals();
        long heap = 2 * totals.storedBytes();
        assertThat(heap).isGreaterThan(2 * 2L * DELAY * Double.BYTES);
        assertThat(SensorLimit.of(new Configuration(), heap, false).storedBytes())
                .isEqualTo(totals.storedBytes());
        assertThat(new SensorLimit(1000, heap / 2).isReached(totals)).isTrue();
        assertThat(new SensorLimit(1000, heap).isReached(totals)).isFalse();
        assertThat(rig.pass(2 * IDLE).function.totals().storedBytes()).isZero();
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
        rig.maxSensors = 2;
        rig.open(null).send(samples("a", 0, 100)).send(samples("b", 0, 100));
        rig.open(rig.checkpoint())
                .send(samples("c", 0, 3))
                .send(samples("a", 100, 200))
                .pass(2 * IDLE);
        assertThat(rig.filter.getSideOutput(TaplineTypes.REJECTS))
                .hasSize(3)
                .allMatch(record -> record.getValue().detail().contains("limit of 2 live sensors"));
        rig.send(samples("c", 3, 100)).finish();
        assertFiltered(rig.output, LOW_PASS, samples("a", 0, 200));
        assertFiltered(rig.output, LOW_PASS, samples("c", 3, 100));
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
            rig.rocksDb = rocksDb;
            rig.open(before.open(null)
                    .send(samples("a", 0, 100))
                    .send(samples("unknown", 0, 100))
                    .checkpoint());
        }
        assertThat(rig.filter.numEventTimeTimers()).isEqualTo(2);
        assertThat(rig.pass(IDLE).output).isEmpty();
        assertThat(rig.filter.getSideOutput(TaplineTypes.REJECTS)).hasSize(DELAY);
        assertThat(rig.pass(3 * OperatorHarness.TICK).output).hasSize(DELAY);
        assertThat(rig.filter.numEventTimeTimers()).isZero();
    }

    @Test
    void timeInWhichOnePackerCannotSendIsNotSilence() throws Exception {
        rig.open(null).send(samples("a", 0, 100)).pass(OperatorHarness.GATHER);
        for (int tick = 0; tick < 200; tick++) {
            rig.filter.processElement(new StreamRecord<>(new Heartbeat("k", 0, 0, 2, OperatorHarness.TICK)));
        }
        for (int tick = 0; tick < 200; tick++) {
            rig.filter.processElement(new StreamRecord<>(new Heartbeat("k", 0, 1, 2, OperatorHarness.TICK)));
        }
        assertThat(rig.pump().output).hasSize(100 - DELAY);

        rig.filter.processElement(new StreamRecord<>(new Heartbeat("k", 0, 0, 2, Heartbeat.FINISHED)));
        for (int tick = 0; tick < 30; tick++) {
            rig.filter.processElement(new StreamRecord<>(new Heartbeat("k", 0, 1, 2, OperatorHarness.TICK)));
        }
        assertThat(rig.pump().output).hasSize(100);
    }

    @Test
    void theWatermarkStaysBehindWaitingSamplesAcrossARestore() throws Exception {
        rig.open(null).send(samples("a", 0, 100)).watermark(START_MILLIS + 99);
        assertThat(rig.watermarks).isEmpty();
        rig.open(rig.checkpoint()).watermark(START_MILLIS + 500).watermark(Long.MAX_VALUE);
        assertThat(rig.watermarks).containsOnly(START_MILLIS + 99 - DELAY);
        assertThat(rig.finish().watermarks).endsWith(Long.MAX_VALUE);
    }

    @Test
    void aSilentSensorHoldsTheWatermarkUntilItsTailIsOut() throws Exception {
        rig.open(null).send(samples("a", 0, 100)).pass(IDLE / 2).send(samples("a", 100, 200));
        rig.watermark(START_MILLIS + 600_000).pass(IDLE);
        assertThat(rig.watermarks).containsOnly(START_MILLIS + 199 - DELAY);
        assertThat(rig.pass(IDLE).output).hasSize(200);
        assertThat(rig.watermarks).endsWith(START_MILLIS + 600_000);
    }

    @Test
    void aSensorWhoseClockIsFarBehindDoesNotHoldTheWatermark() throws Exception {
        rig.open(null).watermark(START_MILLIS);
        rig.send(samples("a", -86_400_000, -86_399_900)).watermark(START_MILLIS + 10);
        assertThat(rig.pass(OperatorHarness.GATHER).watermarks).endsWith(START_MILLIS + 10);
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
        rig.open(null).send(samples("a", 0, 100)).packer.processWatermarkStatus(WatermarkStatus.IDLE);
        assertThat(rig.pump().filter.getOutput()).isEmpty();
        assertThat(rig.pass(2 * IDLE).output).hasSize(100);
        assertThat(rig.filter.getOutput()).containsExactly(WatermarkStatus.IDLE);
    }

    @Test
    void aSensorWithNoRuleIsRejectedAndLeavesNoState() throws Exception {
        rig.open(null).send(samples("unknown", 0, 3)).checkpoint();
        assertThat(rig.filter.getSideOutput(TaplineTypes.REJECTS))
                .hasSize(3)
                .allMatch(record -> record.getValue().reason() == RejectReason.NO_FILTER);
        assertThat(rig.filter.numKeyedStateEntries() + rig.filter.numEventTimeTimers())
                .isZero();
    }
}
