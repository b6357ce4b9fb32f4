package io.tapline.flink.internal.records;

import static io.tapline.flink.Signals.assertFiltered;
import static io.tapline.flink.Signals.sample;
import static io.tapline.flink.Signals.samples;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.design.FirFilter;
import io.tapline.flink.internal.Packer;
import io.tapline.flink.internal.SensorFunction;
import io.tapline.flink.internal.ShuffleRecord;
import io.tapline.flink.internal.runtime.FilterOperator;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.records.RecordRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.IntSerializer;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.util.OutputTag;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One sensor at 1 kHz whose records do not fit the cache. A payload is its record's position. */
class RecordStreamFactoryTest {
    private static final String[] FIELDS = {""};
    private static final List<String> STATES = List.of("sensor", "waiting", "parked");
    private static final int DISORDER = 300;
    private static final FirFilter SHORT = FirFilter.of(1000, 0.25, 0.5, 0.25);
    private static final FirFilter LONG = FirFilter.of(
            1000,
            IntStream.rangeClosed(-400, 400).mapToDouble(k -> Math.cos(k) / 100).toArray());

    private final List<Sample> output = new ArrayList<>();
    private final RecordPacker<Integer> packer = new RecordPacker<>(IntSerializer.INSTANCE, new ToFilter());
    private KeyedOneInputStreamOperatorTestHarness<String, ShuffleRecord, Sample> filter;
    private FirFilter taps = LONG;
    private long cacheBytes;
    private long mostBytes = RecordRules.MOST_BYTES;
    private boolean rocksDb;
    private long checkpoints;

    private final class ToFilter implements Packer.Output {
        @Override
        public void send(ShuffleRecord batch) {
            try {
                filter.processElement(new StreamRecord<>(batch));
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public void reject(Reject reject) {
            throw new AssertionError(reject);
        }

        @Override
        public void caughtUp() {
            throw new AssertionError("there is no source");
        }
    }

    private static final class SmallCache extends FilterOperator<Sample> {
        private final long bytes;

        SmallCache(SensorFunction<?, Sample> function, long bytes) {
            super(function, 100);
            this.bytes = bytes;
        }

        @Override
        public long cacheBytes() {
            return bytes;
        }
    }

    private static SensorFunction<?, Sample> streams(FirFilter taps, long mostBytes) {
        StreamOptions options =
                StreamOptions.builder().maxDisorder(Duration.ofMillis(DISORDER)).build();
        FilterRules rules = FilterRules.builder()
                .add(
                        "*/patient",
                        taps,
                        StreamOptions.builder().idleTimeout(Duration.ofHours(1)).build())
                .add("*", taps, options)
                .build();
        return new SensorFunction<LazyRecordStream<Integer>, Sample>(
                (inForce, runtime, job, counts, emitter) -> new RecordStreamFactory<Integer, Sample>(
                        runtime,
                        new RecordRules(inForce, null, mostBytes),
                        Types.INT,
                        (n, values) -> new Sample("a", sample("a", n).timeNanos(), values[0][0]),
                        new OutputTag<>("rejected", TypeInformation.of(Sample.class)),
                        counts,
                        emitter),
                rules);
    }

    /** From a checkpoint, if it was running. */
    private void restart() throws Exception {
        OperatorSubtaskState state = filter == null ? null : filter.snapshot(++checkpoints, 0);
        close();
        filter = new KeyedOneInputStreamOperatorTestHarness<>(
                new SmallCache(streams(taps, mostBytes), cacheBytes), ShuffleRecord::key, Types.STRING);
        filter.setStateBackend(rocksDb ? new EmbeddedRocksDBStateBackend() : new HashMapStateBackend());
        filter.setup();
        filter.initializeState(state);
        filter.open();
    }

    @AfterEach
    void close() throws Exception {
        if (filter != null) {
            collect();
            filter.close();
        }
    }

    /** In batches of four, each reversed. */
    private void send(int from, int to) {
        for (int turn = from; turn < to; turn++) {
            Sample sample = sample("a", turn ^ 3);
            packer.record("a", sample.timeNanos(), FIELDS, new double[][] {{sample.value()}}, null, turn ^ 3);
            if (turn % 4 == 3) {
                packer.flush();
            }
        }
        collect();
    }

    private void listen(Duration silence) throws Exception {
        for (long millis = 0; millis < silence.toMillis(); millis += 200) {
            filter.processElement(new StreamRecord<>(new ShuffleRecord.Heartbeat("", 0, 0, 1, 200)));
        }
        collect();
    }

    private void collect() {
        output.addAll(filter.extractOutputValues());
        filter.getOutput().clear();
    }

    private void finish() throws Exception {
        filter.getOperator().finish();
        collect();
    }

    /** At a checkpoint, which is when the cache is written. */
    private List<String> statesInUse() throws Exception {
        filter.snapshot(++checkpoints, 0);
        return STATES.stream()
                .filter(state -> {
                    try (var keys =
                            filter.getOperator().getKeyedStateBackend().getKeys(state, VoidNamespace.INSTANCE)) {
                        return keys.findAny().isPresent();
                    }
                })
                .toList();
    }

    /** A cache of 1,000 bytes takes the sensor only while it is parked. */
    @ParameterizedTest
    @CsvSource({"0, false", "1000, false", "1000, true"})
    void aParkedSensorIsExactThroughRestores(long cacheBytes, boolean rocksDb) throws Exception {
        this.cacheBytes = cacheBytes;
        this.rocksDb = rocksDb;
        for (int from = 0; from < 1392; from += 232) {
            restart();
            send(from, from + 232);
        }
        assertThat(statesInUse()).isEqualTo(STATES);
        finish();
        assertFiltered(output, LONG, samples("a", 0, 1392));
        assertThat(statesInUse()).isEmpty();
    }

    @Test
    void manyWaitingRecordsAreOpenedOnceAQuarterMoreHaveQueued() throws Exception {
        restart();
        send(0, 600);
        int mostQueued = 0;
        for (int sent = 604; sent <= 1200; sent += 4) {
            send(sent - 4, sent);
            mostQueued = Math.max(mostQueued, sent - 400 - output.size());
        }
        assertThat(mostQueued).isEqualTo(400 / 4 - 4);
    }

    @Test
    void parkingDelaysNeitherASensorsStartNorAShortFilter() throws Exception {
        taps = SHORT;
        restart();
        send(0, DISORDER);
        assertThat(output).isEmpty();
        for (int sent = DISORDER + 4; sent < 400; sent += 4) {
            send(sent - 4, sent);
            assertThat(output).hasSize(sent - 1);
        }
    }

    @Test
    void queuedRecordsCountTowardsTheLimit() throws Exception {
        mostBytes = 20_000;
        restart();
        for (int sent = 4; sent <= 400; sent += 4) {
            send(sent - 4, sent);
            assertThat(sent - output.size()).isLessThan(100);
        }
        finish();
        assertThat(output).extracting(Sample::timeNanos).hasSize(400).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void aFieldThatIsOnlyInTheQueueSetsTheIdleTimeoutToo() throws Exception {
        restart();
        send(0, 100);
        packer.record("a", sample("a", 100).timeNanos(), new String[] {"patient"}, new double[][] {{1}}, null, 100);
        packer.flush();
        listen(Duration.ofMinutes(59));
        assertThat(output).isEmpty();
        listen(Duration.ofMinutes(2));
        assertThat(output).hasSize(101);
    }

    @Test
    void aQueueIsFilteredUnderTheRuleOfTheRestore() throws Exception {
        restart();
        send(0, 200);
        taps = SHORT;
        restart();
        send(200, 400);
        finish();
        assertFiltered(output, SHORT, samples("a", 0, 400));
    }
}
