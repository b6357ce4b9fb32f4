package io.tapline.kafka.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages carry their number, from which their sensor and the time of their reading follow. */
class PartitionMergeTest {
    private static final int PARTITIONS = 4;
    private static final int BYTES = 800;

    private final List<List<ConsumerRecord<byte[], byte[]>>> logs = new ArrayList<>();
    private final List<PartitionSplit> polled = new ArrayList<>();
    private final List<Long> out = new ArrayList<>();
    private LongFunction<Reading> reading = number -> new Sample("a", number, 0);
    private boolean knowsAllPartitions = true;
    private PartitionMerge merge = newMerge();
    private long written;

    PartitionMergeTest() {
        for (int partition = 0; partition < PARTITIONS; partition++) {
            logs.add(new ArrayList<>());
            polled.add(new PartitionSplit(
                    new TopicPartition("t", partition),
                    PartitionSplit.EARLIEST_OFFSET,
                    PartitionSplit.NO_STOP,
                    Uuid.ZERO_UUID));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void keepsTheOrderOfWritingThroughRestartsInBoundedMemory(int seed) {
        Random random = new Random(seed);
        // The last partition stays empty.
        for (int step = 0; written < 30_000 || out.size() < written; step++) {
            assertThat(step).isLessThan(100_000);
            int partition = random.nextInt(PARTITIONS - 1);
            for (int left = random.nextInt(seed % 2 == 0 ? 3 : 600); left > 0 && written < 30_000; left--) {
                write(partition, written / 50);
            }
            poll(random.nextInt(PARTITIONS), 1 + random.nextInt(100));
            if (random.nextInt(10) == 0) {
                reportEndOffsets();
            }
            take();
            long held = polled.stream()
                            .mapToLong(each -> Math.max(0, each.offset()))
                            .sum()
                    - out.size();
            assertThat(held).isLessThan(PARTITIONS * (PartitionMerge.FULL_QUEUE_BYTES / BYTES + 100));
            if (random.nextInt(200) == 0) {
                polled.replaceAll(merge::checkpointPosition);
                merge = newMerge();
            }
        }

        assertThat(out).isEqualTo(LongStream.range(0, written).boxed().toList());
    }

    /** A thousand messages share each stamp, which is more than the merge holds, and no two sensors' clocks agree. */
    @ParameterizedTest
    @ValueSource(ints = {2, 5, 20})
    void keepsEachSensorsOrderWhateverTheOthersClocksSay(int sensors) {
        Random random = new Random(sensors);
        long[] clocks = random.longs(sensors, -1_000_000, 1_000_000).toArray();
        reading = number -> new Sample("s" + number % sensors, clocks[(int) (number % sensors)] + number, 0);
        while (written < 10_000) {
            write(random.nextInt(PARTITIONS), written / 1000);
        }

        for (int step = 0; out.size() < written; step++) {
            assertThat(step).isLessThan(100_000);
            poll(random.nextInt(PARTITIONS), PollLimits.MESSAGES);
            reportEndOffsets();
            take();
        }

        assertThat(out.stream()
                        .collect(Collectors.groupingBy(number -> number % sensors))
                        .values())
                .hasSize(sensors)
                .allSatisfy(numbers -> assertThat(numbers).isSorted());
    }

    @Test
    void waitsForAPartitionOutOfReachButNotForAnIdleOne() {
        write(1, 0);
        write(0, 1);
        poll(0, 1);
        reportEndOffsets();
        reportEndOffsets();
        assertThat(take()).isEmpty();

        poll(1, 1);
        assertThat(take()).containsExactly(0L, 1L);
    }

    @Test
    void waitsForAMessageThatLandsAMomentLater() {
        write(0, 9);
        poll(0, 1);
        reportEndOffsets();
        assertThat(take()).isEmpty();

        write(1, 8);
        reportEndOffsets();
        assertThat(take()).isEmpty();
        poll(1, 1);
        reportEndOffsets();
        assertThat(take()).containsExactly(1L, 0L);
    }

    @Test
    void waitsForAPartitionThatItHasNotBeenGivenYet() {
        write(0, 0);
        poll(0, 1);
        reportEndOffsets();
        reportEndOffsets();
        knowsAllPartitions = false;
        assertThat(take()).isEmpty();

        knowsAllPartitions = true;
        assertThat(take()).containsExactly(0L);
    }

    @Test
    void oneWrongStampMovesNoOtherMessage() {
        long[] stamps = {0, 1, Long.MAX_VALUE, 3, 4, -1, 6, 7, 8, 9};
        for (int i = 0; i < stamps.length; i++) {
            write(i % 2, stamps[i]);
        }
        IntStream.range(0, 2).forEach(partition -> poll(partition, 10));
        reportEndOffsets();
        reportEndOffsets();

        assertThat(take()).hasSize(10).containsSubsequence(0L, 1L, 4L, 6L, 7L, 8L, 9L);
    }

    @Test
    void aBatchFromTheFutureDoesNotHoldUpItsPartition() {
        for (int i = 0; i < 100; i++) {
            boolean early = i >= 20 && i < 40 && i % 2 == 0;
            write(i % 2, early ? 600_000 + i : i);
        }
        IntStream.range(0, 2).forEach(partition -> poll(partition, 50));
        reportEndOffsets();
        reportEndOffsets();

        assertThat(take())
                .hasSize(100)
                .filteredOn(number -> number < 20 || number >= 40)
                .isSorted();
    }

    private PartitionMerge newMerge() {
        return new PartitionMerge(message -> Optional.of(reading.apply(number(message))), splits -> knowsAllPartitions);
    }

    private void write(int partition, long stamp) {
        List<ConsumerRecord<byte[], byte[]>> log = logs.get(partition);
        byte[] value = ByteBuffer.allocate(BYTES).putLong(written++).array();
        log.add(new ConsumerRecord<>(
                "t",
                partition,
                log.size(),
                stamp,
                TimestampType.CREATE_TIME,
                0,
                BYTES,
                null,
                value,
                new RecordHeaders(),
                Optional.empty()));
    }

    private void poll(int partition, int most) {
        PartitionSplit from = polled.get(partition);
        int start = (int) Math.max(0, from.offset());
        int end = Math.min(start + most, logs.get(partition).size());
        if (!merge.isFull(from.partition())) {
            merge.add(from, logs.get(partition).subList(start, end));
            polled.set(partition, from.withOffset(end));
        }
    }

    private void reportEndOffsets() {
        Map<TopicPartition, Long> ends = new HashMap<>();
        polled.forEach(each -> ends.put(
                each.partition(), (long) logs.get(each.partition().partition()).size()));
        merge.setEndOffsets(ends);
    }

    private List<Long> take() {
        merge.take(polled, this::isLagging).forEach(run -> run.messages().forEach(message -> out.add(number(message))));
        return out;
    }

    private boolean isLagging(TopicPartition partition) {
        return !polled.get(partition.partition())
                .hasReached(logs.get(partition.partition()).size());
    }

    private static long number(ConsumerRecord<byte[], byte[]> message) {
        return ByteBuffer.wrap(message.value()).getLong();
    }
}
