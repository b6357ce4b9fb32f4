package io.tapline.flink;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.Fields.Field;
import io.tapline.flink.internal.Packer;
import io.tapline.signal.Reject;
import io.tapline.text.Text;
import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads a record's sensor and time, and rejects a record that lacks either. */
record SensorTimeExtractor<T>(Field<T, ?> sensor, Field<T, Long> time, TimeUnit unit) implements Serializable {
    /** Reads the values of a record whose sensor and time are valid, and adds them to the packer. */
    interface Values<T, K> extends Serializable {
        void read(T record, String sensor, long timeNanos, K packer);
    }

    /** Builds an extractor that reads the sensor and the time, and then calls {@code values}. */
    <K extends Packer> Packer.Extractor<T, K> then(Values<T, K> values) {
        long latest = unit.convert(Long.MAX_VALUE, TimeUnit.NANOSECONDS);
        return (record, packer) -> {
            Object name = sensor.of(record);
            Long stamp = time.of(record);
            if (name == null || stamp == null) {
                reject(record, name == null ? "sensor is null" : "time is null", packer);
            } else if (stamp > latest || stamp < -latest) {
                reject(record, "time is more than 292 years from zero in " + unit + "; check the unit", packer);
            } else {
                values.read(record, name.toString(), unit.toNanos(stamp), packer);
            }
        };
    }

    static void requireAll(@Nullable Object... arguments) {
        for (Object argument : arguments) {
            if (argument == null) {
                throw new InvalidInputException("Fields needs a sensor, a time, its unit and a value, but one is null");
            }
        }
    }

    static void reject(Object record, String fault, Packer packer) {
        packer.reject(Reject.malformed("the record's " + fault, null, Text.printable(record.toString())));
    }
}
