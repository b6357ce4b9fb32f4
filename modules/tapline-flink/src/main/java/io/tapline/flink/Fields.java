package io.tapline.flink;

import io.tapline.flink.internal.Packer;
import io.tapline.flink.internal.SamplePacker;
import io.tapline.signal.internal.records.NumberConversion;
import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Where a record of your own type, such as a POJO, a Java record or an Avro class, keeps its sensor, time and values.
 *
 * <pre>{@code
 * Tapline.filter(events, Fields.samples(Event::device, Event::millis, MILLISECONDS, Event::celsius), filter);
 * }</pre>
 *
 * <p>The sensor's name is its field's {@code toString()}. A null value is rejected as invalid and counts as missing. A
 * record is rejected as malformed if it is null, if its sensor, time or array is null, or if its time does not fit in
 * a {@code long} of nanoseconds.
 *
 * @param <T> the record
 */
public final class Fields<T> {
    /**
     * Reads one field; usually a method reference.
     *
     * @param <T> the record
     * @param <V> the field
     */
    @FunctionalInterface
    public interface Field<T, V> extends Serializable {
        /** The field's value in {@code record}. */
        @Nullable
        V of(T record);
    }

    private final Packer.Extractor<T, SamplePacker> extractor;
    private final TimeUnit timeUnit;

    private Fields(SensorTimeExtractor<T> sensorAndTime, SensorTimeExtractor.Values<T, SamplePacker> values) {
        this.extractor = sensorAndTime.then(values);
        this.timeUnit = sensorAndTime.unit();
    }

    /** For records of one sample each, whose {@code time} counts in {@code unit}. */
    public static <T> Fields<T> samples(
            Field<T, ?> sensor, Field<T, Long> time, TimeUnit unit, Field<T, ? extends Number> value) {
        SensorTimeExtractor.requireAll(sensor, time, unit, value);
        return new Fields<>(new SensorTimeExtractor<>(sensor, time, unit), (record, name, nanos, packer) -> {
            Number number = value.of(record);
            packer.sample(name, nanos, number == null ? Double.NaN : number.doubleValue(), null);
        });
    }

    /**
     * For records of consecutive samples, whose {@code time}, in {@code unit}, is that of the first. The {@code values}
     * are a {@code double[]}, {@code float[]}, {@code long[]}, {@code int[]} or {@code short[]}, or a list or array of
     * {@link Number}s; any other type fails the job.
     */
    public static <T> Fields<T> blocks(Field<T, ?> sensor, Field<T, Long> time, TimeUnit unit, Field<T, ?> values) {
        SensorTimeExtractor.requireAll(sensor, time, unit, values);
        return new Fields<>(new SensorTimeExtractor<>(sensor, time, unit), (record, name, nanos, packer) -> {
            Object block = values.of(record);
            if (block == null) {
                SensorTimeExtractor.reject(record, "array of values is null", packer);
            } else {
                packer.block(
                        name, nanos, block instanceof double[] doubles ? doubles : NumberConversion.read(block), null);
            }
        });
    }

    Packer.Extractor<T, SamplePacker> extractor() {
        return extractor;
    }

    TimeUnit timeUnit() {
        return timeUnit;
    }
}
