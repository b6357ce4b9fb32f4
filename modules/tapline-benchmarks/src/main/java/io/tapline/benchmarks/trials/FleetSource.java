package io.tapline.benchmarks.trials;

import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Sensors that send in turn, without end, on Flink's stock serializers.
 *
 * @param block samples a record; 1 for single samples
 * @param uneven whether each stamp is anywhere within its period
 */
record FleetSource(int sensors, int block, long periodNanos, boolean uneven) implements Serializable {
    FleetSource(int sensors, int block, long periodNanos) {
        this(sensors, block, periodNanos, false);
    }

    /** A fleet of any size takes a million samples in a second of its own time. */
    static FleetSource of(int sensors, int block) {
        return new FleetSource(sensors, block, 1000L * sensors);
    }

    FleetSource withUnevenClocks() {
        return new FleetSource(sensors, block, periodNanos, true);
    }

    double rateHz() {
        return 1e9 / periodNanos;
    }

    DataStream<Sample> samples(StreamExecutionEnvironment job) {
        return job.fromSequence(0, Long.MAX_VALUE)
                .map(new Feed<>(this, Sample.class), TypeInformation.of(Sample.class));
    }

    DataStream<SampleBlock> blocks(StreamExecutionEnvironment job) {
        return job.fromSequence(0, Long.MAX_VALUE)
                .map(new Feed<>(this, SampleBlock.class), TypeInformation.of(SampleBlock.class));
    }

    /** Each subtask has its share of the sensors. */
    private static final class Feed<T extends Reading> extends RichMapFunction<Long, T> {
        private static final long serialVersionUID = 1L;
        private static final int VALUES = 1024;

        private final FleetSource fleet;
        private final Class<T> type;
        private transient String[] names;
        private transient double[] values;
        private transient int next;
        private transient long position;

        Feed(FleetSource fleet, Class<T> type) {
            this.fleet = fleet;
            this.type = type;
        }

        @Override
        public void open(OpenContext context) {
            TaskInfo task = getRuntimeContext().getTaskInfo();
            names = IntStream.range(0, fleet.sensors())
                    .filter(i -> i % task.getNumberOfParallelSubtasks() == task.getIndexOfThisSubtask())
                    .mapToObj(i -> "sensor-" + i)
                    .toArray(String[]::new);
            values = ArrayTrials.noise(fleet.block() == 1 ? VALUES : fleet.block());
        }

        @Override
        public T map(Long tick) {
            long time = position * fleet.periodNanos();
            if (fleet.uneven()) {
                time += (long) ((values[(int) (position % VALUES)] + 0.5) * fleet.periodNanos());
            }
            String name = names[next];
            if (++next == names.length) {
                next = 0;
                position += fleet.block();
            }
            return type.cast(
                    fleet.block() == 1
                            ? new Sample(name, time, values[(int) (tick % VALUES)])
                            : new SampleBlock(name, time, values));
        }
    }
}
