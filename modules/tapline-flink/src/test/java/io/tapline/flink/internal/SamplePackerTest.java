package io.tapline.flink.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.flink.internal.ShuffleRecord.Batch;
import io.tapline.flink.internal.ShuffleRecord.Heartbeat;
import io.tapline.flink.internal.runtime.PackOperator;
import io.tapline.signal.Origin;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.order.RecordBatch;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A record's stamp is the millisecond in which it came, and a sensor's values count up. */
class SamplePackerTest {
    private static final long GATHER = 50;

    private final Map<String, Long> sent = new HashMap<>();
    private final Map<String, Long> received = new HashMap<>();
    private OneInputStreamOperatorTestHarness<ReadingOrReject, ShuffleRecord> packer;
    private long now;
    private long watermark = -1;
    private long longestWait;
    private long uptime;

    private void open(long tick) throws Exception {
        packer = new OneInputStreamOperatorTestHarness<>(new PackOperator<ReadingOrReject, SamplePacker>(
                ReadingOrReject::handTo, SamplePacker.FACTORY, GATHER, tick, 1));
        packer.setup(TaplineTypes.SHUFFLE_RECORD.createSerializer(new SerializerConfigImpl()));
        packer.open();
    }

    @AfterEach
    void close() throws Exception {
        packer.close();
    }

    @ParameterizedTest
    @CsvSource({"3, 5000", "300, 220", "300, 70", "5000, 220"})
    void underAnyLoadSamplesLeaveInOrderInTimeAndBeforeTheirWatermarkAndHeartbeat(int sensors, long tick)
            throws Exception {
        open(tick);
        Random random = new Random(sensors);
        for (int perMillisecond : new int[] {1, 600, 20, 150, 0, 400, 2}) {
            for (long end = now + 3 * GATHER; now < end; ) {
                for (int i = 0; i < perMillisecond; i++) {
                    int sensor = random.nextInt(sensors);
                    // These two prefixes have the same hash.
                    send((sensor % 2 == 0 ? "Aa" : "BB") + sensor / 2, sizeOfRecord(random));
                }
                packer.processWatermark(now);
                packer.setProcessingTime(++now);
                receive();
                assertThat(watermark).isGreaterThanOrEqualTo(now - 2 * GATHER - 2);
                assertThat(uptime).isGreaterThanOrEqualTo(now - 3 * tick / 2 - 2);
            }
        }
        assertThat(longestWait).isBetween(GATHER / 2, GATHER);
        packer.prepareSnapshotPreBarrier(1);
        receive();
        assertThat(received).isEqualTo(sent);
        assertThat(watermark).isEqualTo(now - 1);
    }

    private static int sizeOfRecord(Random random) {
        return random.nextInt(5000) == 0 ? 300 : random.nextInt(3) == 0 ? 2 + random.nextInt(20) : 1;
    }

    private void send(String sensor, int size) throws Exception {
        long end = sent.merge(sensor, (long) size, Long::sum);
        double[] values = LongStream.range(end - size, end).asDoubleStream().toArray();
        packer.processElement(new StreamRecord<>(ReadingOrReject.of(
                size == 1 ? new Sample(sensor, now, values[0]) : new SampleBlock(sensor, now, values), null)));
    }

    private void receive() {
        for (Object next; (next = packer.getOutput().poll()) != null; ) {
            if (next instanceof Watermark mark) {
                assertThat(mark.getTimestamp()).isGreaterThan(watermark);
                watermark = mark.getTimestamp();
            } else if (((StreamRecord<?>) next).getValue() instanceof Batch batch) {
                check(batch.key(), batch.records());
            } else {
                uptime += ((Heartbeat) ((StreamRecord<?>) next).getValue()).uptimeMillis();
            }
        }
    }

    private void check(String sensor, RecordBatch<Origin> records) {
        long first = received.merge(sensor, (long) records.samples(), Long::sum) - records.samples();
        for (int i = 0; i < records.samples(); i++) {
            if (records.values()[i] != first + i || records.time(0) <= Math.max(watermark, uptime - 1)) {
                throw new AssertionError(sensor + " is out of order, or was overtaken, at " + now);
            }
        }
        longestWait = Math.max(longestWait, now - records.time(0));
    }
}
