package io.tapline.flink.internal;

import io.tapline.flink.internal.runtime.FilterOperator;
import io.tapline.flink.internal.runtime.LiveFilterOperator;
import io.tapline.flink.internal.runtime.PackOperator;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.internal.heap.HeapGuard;
import io.tapline.signal.internal.output.OutputBatch;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.BasicTypeInfo;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;

/** Connects the test harnesses of the pack and filter operators, and drives both with one manual clock. */
final class OperatorHarness implements AutoCloseable {
    static final long GATHER = 50;
    static final long TICK = 100;
    static final int KEY_GROUPS = 4;

    final List<Sample> output = new ArrayList<>();
    final List<Long> watermarks = new ArrayList<>();
    OneInputStreamOperatorTestHarness<ReadingOrReject, ShuffleRecord> packer;
    KeyedOneInputStreamOperatorTestHarness<String, ShuffleRecord, OutputBatch> filter;
    SensorFunction<?, OutputBatch> function;
    boolean rocksDb;
    long cacheBytes = 1 << 20;
    long maxSensors = Long.MAX_VALUE;
    HeapGuard heapGuard = HeapGuard.OF_THIS_JVM;
    SensorLimit defaultLimit;
    long now;

    /** With these, the filter takes changes of its rules. */
    FirstRules first;

    private final FilterRules rules;

    OperatorHarness(FilterRules rules) {
        this.rules = rules;
    }

    private final class SmallCache extends FilterOperator<OutputBatch> {
        private final long bytes;

        SmallCache(SensorFunction<?, OutputBatch> function, long bytes) {
            super(function, TICK);
            this.bytes = bytes;
        }

        @Override
        protected HeapGuard heapGuard() {
            return heapGuard;
        }

        @Override
        public SensorLimit sensorLimit() {
            return defaultLimit == null ? super.sensorLimit() : defaultLimit;
        }

        @Override
        public long cacheBytes() {
            return bytes;
        }
    }

    OperatorHarness open(OperatorSubtaskState state) throws Exception {
        close();
        packer = new OneInputStreamOperatorTestHarness<>(new PackOperator<ReadingOrReject, SamplePacker>(
                ReadingOrReject::handTo, SamplePacker.FACTORY, GATHER, TICK, KEY_GROUPS));
        packer.setup(TaplineTypes.SHUFFLE_RECORD.createSerializer(new SerializerConfigImpl()));
        packer.setProcessingTime(now);
        packer.open();
        function = new SensorFunction<>(SampleStreamFactory.provider(null), rules);
        filter = new KeyedOneInputStreamOperatorTestHarness<>(
                first == null ? new SmallCache(function, cacheBytes) : new LiveFilterOperator<>(function, TICK, first),
                ShuffleRecord::key,
                BasicTypeInfo.STRING_TYPE_INFO,
                KEY_GROUPS,
                1,
                0);
        if (defaultLimit == null) {
            filter.getEnvironment().getJobConfiguration().set(SensorLimit.OPTION, maxSensors);
        }
        filter.setStateBackend(rocksDb ? new EmbeddedRocksDBStateBackend() : new HashMapStateBackend());
        // Unlike an unpacker, the harness keeps its input, and so must copy it.
        Codec<OutputBatch> codec = Codecs.OUTPUT_BATCH;
        filter.setup(
                new CodecSerializer<>(new Codec<>(codec.name(), codec.type(), false, codec.writer(), codec.reader())));
        filter.setProcessingTime(now);
        filter.initializeState(state);
        filter.open();
        return this;
    }

    OperatorHarness send(List<? extends Reading> readings) throws Exception {
        for (Reading reading : readings) {
            packer.processElement(new StreamRecord<>(ReadingOrReject.of(reading, null)));
        }
        return pump();
    }

    OperatorHarness change(long offset, FilterRules next) throws Exception {
        filter.processElement(new StreamRecord<>(ShuffleRecord.RuleChange.of(offset, next)));
        return pump();
    }

    /** Sends the heartbeat of one of several packers, in place of the harness's own. */
    OperatorHarness beat(int from, int packers, long uptimeMillis) throws Exception {
        filter.processElement(new StreamRecord<>(new ShuffleRecord.Heartbeat("", 0, from, packers, uptimeMillis)));
        return pump();
    }

    OperatorHarness caughtUp() throws Exception {
        packer.processElement(new StreamRecord<>(ReadingOrReject.CAUGHT_UP));
        return pump();
    }

    OperatorHarness watermark(long millis) throws Exception {
        packer.processWatermark(millis);
        return pump();
    }

    OperatorHarness pass(long millis) throws Exception {
        for (long end = now + millis; now < end; ) {
            now = Math.min(end, now + 10);
            packer.setProcessingTime(now);
            filter.setProcessingTime(now);
            pump();
        }
        return this;
    }

    OperatorSubtaskState checkpoint() throws Exception {
        packer.prepareSnapshotPreBarrier(1);
        pump();
        return filter.snapshot(1, now);
    }

    OperatorHarness finish() throws Exception {
        packer.getOperator().finish();
        pump();
        filter.getOperator().finish();
        return pump();
    }

    @SuppressWarnings("unchecked")
    OperatorHarness pump() throws Exception {
        for (Object next; (next = packer.getOutput().poll()) != null; ) {
            if (next instanceof Watermark watermark) {
                filter.processWatermark(watermark);
            } else if (next instanceof WatermarkStatus status) {
                filter.processWatermarkStatus(status);
            } else {
                filter.processElement((StreamRecord<ShuffleRecord>) next);
            }
        }
        for (Object next; (next = filter.getOutput().peek()) != null && !(next instanceof WatermarkStatus); ) {
            if (filter.getOutput().remove() instanceof Watermark watermark) {
                watermarks.add(watermark.getTimestamp());
            } else {
                ((StreamRecord<OutputBatch>) next).getValue().forEachSample(output::add);
            }
        }
        return this;
    }

    @Override
    public void close() throws Exception {
        if (filter != null) {
            packer.close();
            filter.close();
        }
    }
}
