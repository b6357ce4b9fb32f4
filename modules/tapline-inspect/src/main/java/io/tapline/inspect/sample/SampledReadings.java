package io.tapline.inspect.sample;

import io.tapline.formats.ReadingReceiver;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.order.RecordBatch;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects decoded readings by sensor, and counts the rejects. */
public final class SampledReadings implements ReadingReceiver {
    /** The objects that each sensor needs take as much memory as this many samples. */
    private static final int SENSOR_OVERHEAD_SAMPLES = 24;

    private final long maxSamples;
    private final Map<String, SampledSensor> bySensor = new LinkedHashMap<>();
    private final Map<String, Origin> firstOrigins = new HashMap<>();
    private final Map<RejectReason, Long> rejects = new EnumMap<>(RejectReason.class);
    private @Nullable Origin origin;
    private @Nullable String spreadSensor;
    private @Nullable Reject firstReject;
    private long messages;
    private long samples;
    private long nameChars;

    /** It is full once it takes the memory of {@code maxSamples} samples. */
    SampledReadings(long maxSamples) {
        this.maxSamples = maxSamples;
    }

    /** Announces the message or row whose readings follow. */
    void next(@Nullable Origin from) {
        origin = from;
        messages++;
    }

    @Override
    public void reading(Reading reading) {
        RecordBatch<Origin> records =
                bySensor.computeIfAbsent(reading.sensor(), this::newSensor).records();
        if (reading instanceof SampleBlock block) {
            records.add(block.timeNanos(), block.values(), 0, block.values().length, null);
            samples += block.values().length;
        } else if (reading instanceof Sample sample) {
            records.add(sample.timeNanos(), sample.value(), null);
            samples++;
        }
        if (origin != null && spreadSensor == null) {
            Origin first = firstOrigins.putIfAbsent(reading.sensor(), origin);
            if (first != null
                    && (first.partition() != origin.partition()
                            || !first.source().equals(origin.source()))) {
                spreadSensor = reading.sensor();
            }
        }
    }

    @Override
    public void reject(Reject reject) {
        rejects.merge(reject.reason(), 1L, Long::sum);
        if (firstReject == null) {
            firstReject = reject;
        }
    }

    public Collection<SampledSensor> all() {
        return bySensor.values();
    }

    /** The number of messages, or of a file's rows. */
    public long messages() {
        return messages;
    }

    public long samples() {
        return samples;
    }

    /** The number of readings that could not be decoded, or whose quality is bad. */
    public long rejects() {
        return rejects.values().stream().mapToLong(count -> count).sum();
    }

    public long rejects(RejectReason reason) {
        return rejects.getOrDefault(reason, 0L);
    }

    public @Nullable Reject firstReject() {
        return firstReject;
    }

    /** A sensor that came from two partitions, if any did. */
    public @Nullable String spreadSensor() {
        return spreadSensor;
    }

    public boolean isFull() {
        return samples + (long) SENSOR_OVERHEAD_SAMPLES * bySensor.size() + nameChars / 8 >= maxSamples;
    }

    private SampledSensor newSensor(String sensor) {
        nameChars += sensor.length();
        return new SampledSensor(sensor, new RecordBatch<>());
    }
}
