package io.tapline.flink;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.Fields.Field;
import io.tapline.flink.internal.Packer;
import io.tapline.flink.internal.records.PayloadRewriter;
import io.tapline.flink.internal.records.RecordPacker;
import io.tapline.signal.internal.records.NumberConversion;
import io.tapline.text.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Tells {@link Tapline#filterRecords} where a record keeps its sensor, its time, and any number of named values.
 *
 * <pre>{@code
 * RecordFields<Motion> fields = RecordFields.of(Motion::device, Motion::millis, MILLISECONDS)
 *         .value("x", Motion::x)
 *         .value("y", Motion::y);
 * DataStream<Motion> smooth = Tapline.filterRecords(
 *         motions,
 *         fields,
 *         (m, out) -> new Motion(m.device(), m.millis(), m.site(), out.replace("x", m.x()), out.replace("y", m.y())),
 *         filter);
 * }</pre>
 *
 * <p>Each field is filtered by itself, under the name {@code sensor/field}. The sensor and the time are read as in
 * {@link Fields}. Instances are immutable.
 *
 * @param <T> the record
 */
public final class RecordFields<T> {
    private static final double[] ABSENT = {};

    /**
     * Puts the filtered values into a record.
     *
     * @param <T> the record
     */
    @FunctionalInterface
    public interface Update<T> extends Serializable {
        /**
         * Returns a new record, or {@code record} itself with new values. It is Tapline's own copy, so it may be
         * changed.
         */
        T apply(T record, FilteredValues values);
    }

    private final SensorTimeExtractor<T> sensorAndTime;
    private final List<String> names;
    private final List<Field<T, ?>> getters;

    private RecordFields(SensorTimeExtractor<T> sensorAndTime, List<String> names, List<Field<T, ?>> getters) {
        this.sensorAndTime = sensorAndTime;
        this.names = names;
        this.getters = getters;
    }

    /** Starts with the sensor, and the {@code time}, which counts in {@code unit}. */
    public static <T> RecordFields<T> of(Field<T, ?> sensor, Field<T, Long> time, TimeUnit unit) {
        SensorTimeExtractor.requireAll(sensor, time, unit);
        return new RecordFields<>(new SensorTimeExtractor<>(sensor, time, unit), List.of(), List.of());
    }

    /** Adds a field with one sample. A null is left in the record, and reported as an invalid value. */
    public RecordFields<T> value(String name, Field<T, ? extends Number> getter) {
        return block(name, getter);
    }

    /** Adds a field that only some records have, such as one with a lower rate. A null is no sample at all. */
    public RecordFields<T> optionalValue(String name, Field<T, ? extends Number> getter) {
        SensorTimeExtractor.requireAll(getter);
        return block(name, record -> {
            Number value = getter.of(record);
            return value == null ? ABSENT : value;
        });
    }

    /** Adds a field with consecutive samples, of any type that {@link Fields#blocks} takes. It may be empty. */
    public RecordFields<T> block(String name, Field<T, ?> getter) {
        SensorTimeExtractor.requireAll(name, getter);
        if (names.contains(name)) {
            throw new InvalidInputException("two fields have the name " + Text.quoted(name));
        }
        return new RecordFields<>(sensorAndTime, with(names, name), with(getters, getter));
    }

    private static <E> List<E> with(List<E> list, E last) {
        List<E> longer = new ArrayList<>(list);
        longer.add(last);
        return longer;
    }

    Packer.Extractor<T, RecordPacker<T>> extractor() {
        if (names.isEmpty()) {
            throw new InvalidInputException("RecordFields has nothing to filter; add a value or a block");
        }
        String[] fields = names.toArray(String[]::new);
        List<Field<T, ?>> readers = getters;
        return sensorAndTime.then((record, sensor, timeNanos, packer) -> {
            double[][] values = new double[fields.length][];
            for (int field = 0; field < values.length; field++) {
                values[field] = NumberConversion.read(readers.get(field).of(record));
            }
            packer.record(sensor, timeNanos, fields, values, null, record);
        });
    }

    PayloadRewriter<T, T> rewriter(Update<T> update) {
        if (update == null) {
            throw new InvalidInputException("filterRecords needs a function that puts the filtered values in");
        }
        List<String> fields = names;
        return (record, values) -> update.apply(record, new FilteredValues(fields, values));
    }

    TimeUnit timeUnit() {
        return sensorAndTime.unit();
    }
}
