package io.tapline.flink;

import io.tapline.design.InvalidInputException;
import io.tapline.signal.internal.records.NumberConversion;
import io.tapline.text.Text;
import java.util.List;

/** The outputs for one record, by the names in its {@link RecordFields}. */
public final class FilteredValues {
    private final List<String> fields;
    private final double[][] values;

    FilteredValues(List<String> fields, double[][] values) {
        this.fields = fields;
        this.values = values;
    }

    /**
     * Returns the filtered replacement for {@code original}, which is the field's value in the record. The result has
     * the same type; for a block, it is a new array or {@link List}. Whole numbers are rounded and clamped to their
     * range, and a {@link java.math.BigDecimal} keeps its scale. A value that is null, was rejected or has no rule is
     * returned unchanged.
     */
    public <V> V replace(String field, V original) {
        int index = fields.indexOf(field);
        if (index < 0) {
            throw new InvalidInputException("there is no field " + Text.quoted(field) + "; RecordFields has " + fields);
        }
        return original == null || values[index].length == 0
                ? original
                : NumberConversion.like(original, values[index]);
    }
}
