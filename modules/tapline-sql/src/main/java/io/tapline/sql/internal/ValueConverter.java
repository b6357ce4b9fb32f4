package io.tapline.sql.internal;

import io.tapline.signal.internal.records.NumberConversion;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.types.logical.ArrayType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.utils.LogicalTypeUtils;
import org.jspecify.annotations.Nullable;

/** Turns what a value column holds into samples, and filtered samples back into its type. */
final class ValueConverter {
    /** Null unless the column is an array. */
    private final ArrayData.@Nullable ElementGetter elements;

    /** Flink casts the array in a {@link GenericArrayData} to one of this class. */
    private final Class<?> sampleClass;

    ValueConverter(LogicalType type) {
        sampleClass = LogicalTypeUtils.toInternalConversionClass(sampleType(type));
        elements = type instanceof ArrayType array ? ArrayData.createElementGetter(array.getElementType()) : null;
    }

    /** A boolean counts as the number 1 or 0. */
    static boolean holdsNumbers(LogicalType type) {
        LogicalType sample = sampleType(type);
        return sample.is(LogicalTypeFamily.NUMERIC) || sample.is(LogicalTypeRoot.BOOLEAN);
    }

    private static LogicalType sampleType(LogicalType column) {
        return column instanceof ArrayType array ? array.getElementType() : column;
    }

    /** Returns the cell's samples. A NULL is one missing sample, which is NaN. */
    double[] read(@Nullable Object cell) {
        if (elements == null || cell == null) {
            return new double[] {toDouble(cell)};
        }
        ArrayData block = (ArrayData) cell;
        double[] samples = new double[block.size()];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = toDouble(elements.getElementOrNull(block, i));
        }
        return samples;
    }

    /** Returns the cell with the filtered samples in it. Where a sample is NaN, the original number stays. */
    @Nullable
    Object write(@Nullable Object cell, double[] samples) {
        if (elements == null || cell == null) {
            return like(cell, samples[0]);
        }
        ArrayData block = (ArrayData) cell;
        Object[] numbers = (Object[]) Array.newInstance(sampleClass, samples.length);
        for (int i = 0; i < samples.length; i++) {
            numbers[i] = like(elements.getElementOrNull(block, i), samples[i]);
        }
        return new GenericArrayData(numbers);
    }

    private static double toDouble(@Nullable Object number) {
        if (number instanceof DecimalData decimal) {
            return decimal.toBigDecimal().doubleValue();
        }
        if (number instanceof Boolean state) {
            return state ? 1 : 0;
        }
        return number == null ? Double.NaN : ((Number) number).doubleValue();
    }

    private static @Nullable Object like(@Nullable Object original, double value) {
        if (original == null || Double.isNaN(value)) {
            return original;
        }
        if (original instanceof DecimalData decimal) {
            // A filter can overshoot the column's precision. Flink would turn that into NULL, so it is clamped.
            BigDecimal most = BigDecimal.TEN
                    .pow(decimal.precision())
                    .subtract(BigDecimal.ONE)
                    .movePointLeft(decimal.scale());
            BigDecimal exact = NumberConversion.like(decimal.toBigDecimal(), new double[] {value});
            return DecimalData.fromBigDecimal(exact.min(most).max(most.negate()), decimal.precision(), decimal.scale());
        }
        return NumberConversion.like(original, new double[] {value});
    }
}
