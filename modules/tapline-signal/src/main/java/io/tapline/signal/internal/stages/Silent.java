package io.tapline.signal.internal.stages;

import io.tapline.signal.internal.steps.ForwardingStep;
import io.tapline.signal.internal.steps.SampleRun;
import io.tapline.signal.internal.steps.SilenceWatcher;
import io.tapline.signal.internal.steps.Step;
import io.tapline.text.Units;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The alarm for a sensor that has sent no valid reading for {@code afterNanos}. It goes by the sensor's own readings, so
 * the stages before it and the ends of segments make no difference.
 */
public record Silent(long afterNanos) implements Alarm {
    @Override
    public Key key() {
        return new Key("silent", List.of());
    }

    @Override
    public Factory prepare(double period, boolean holdsEdges) {
        return (next, outputs) -> new Detector(afterNanos, next);
    }

    @Override
    public String describe() {
        return "silent after " + Units.format(Duration.ofNanos(afterNanos));
    }

    @Override
    public Optional<Duration> silenceTimeout() {
        return Optional.of(Duration.ofNanos(afterNanos));
    }

    private static final class Detector extends ForwardingStep implements SilenceWatcher {
        private final long afterNanos;

        /** False before the first reading, and during a silence. */
        private boolean isAlive;

        /** Whether it has given a 0 or a 1 yet. */
        private boolean hasEmitted;

        private long lastStamp;

        Detector(long afterNanos, Step next) {
            super(next);
            this.afterNanos = afterNanos;
        }

        @Override
        public void add(SampleRun run) {
            // These samples may have waited in an earlier stage. It has heard of their readings already.
        }

        @Override
        public void heard(long first, long last) {
            missed(first);
            if (!isAlive || !hasEmitted) {
                emit(first, 0);
            }
            isAlive = true;
            lastStamp = last;
        }

        @Override
        public void restored(long latest) {
            if (!hasEmitted && !isAlive) {
                isAlive = true;
                lastStamp = latest;
            }
        }

        @Override
        public void missed(long stamp) {
            if (stamp > earliestWaiting()) {
                raise();
            }
        }

        @Override
        public void listened(Duration silence) {
            if (isAlive && silence.toNanos() >= afterNanos) {
                raise();
            }
        }

        private void raise() {
            emit(earliestWaiting(), 1);
            isAlive = false;
        }

        /** The steps before this one pass a flush on only when they have output. */
        private void emit(long stamp, double value) {
            hasEmitted = true;
            next.add(SampleRun.single(stamp, value, 0));
            next.flush();
        }

        /** The stamp that the alarm would get. */
        @Override
        public long earliestWaiting() {
            return isAlive ? Math.min(lastStamp, Long.MAX_VALUE - afterNanos) + afterNanos : Long.MAX_VALUE;
        }

        @Override
        public void addWatchers(List<SilenceWatcher> watchers) {
            watchers.add(this);
        }

        @Override
        public long heapBytes() {
            return 40;
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeBoolean(isAlive);
            out.writeBoolean(hasEmitted);
            out.writeLong(lastStamp);
        }

        @Override
        public void read(DataInput in) throws IOException {
            isAlive = in.readBoolean();
            hasEmitted = in.readBoolean();
            lastStamp = in.readLong();
        }
    }
}
