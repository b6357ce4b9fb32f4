package io.tapline.sql.internal;

import io.tapline.text.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.VarCharType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.apache.flink.table.types.logical.utils.LogicalTypeUtils;
import org.apache.flink.table.types.utils.DataTypeUtils;

/** The positions of the input's sensor ({@code PARTITION BY}), time and value columns. */
record ColumnPositions(RowType input, int[] keys, int time, int[] values) implements Serializable {
    private static final String REJECTED = "rejected";

    /** Throws {@link ValidationException} for names that do not suit the table. */
    static ColumnPositions of(RowType input, int[] keys, List<String> time, List<String> values) {
        if (time.size() != 1) {
            throw new ValidationException(CallArguments.TIME_COLUMN + ": name exactly one column");
        }
        if (values.isEmpty() || values.stream().distinct().count() < values.size()) {
            throw new ValidationException(
                    CallArguments.VALUE_COLUMNS + ": name at least one column, and each only once");
        }
        ColumnPositions columns = new ColumnPositions(
                input,
                keys,
                find(input, CallArguments.TIME_COLUMN, time.get(0)),
                values.stream()
                        .mapToInt(name -> find(input, CallArguments.VALUE_COLUMNS, name))
                        .toArray());
        columns.checkTime();
        Arrays.stream(columns.values).forEach(columns::checkValue);
        return columns;
    }

    private static int find(RowType input, String argument, String name) {
        int column = input.getFieldIndex(name);
        if (column < 0) {
            throw new ValidationException(argument + ": there is no column " + Text.quoted(name) + "; the columns are "
                    + String.join(", ", input.getFieldNames()));
        }
        return column;
    }

    private void checkTime() {
        LogicalType type = input.getTypeAt(time);
        if (!type.isAnyOf(
                LogicalTypeRoot.TIMESTAMP_WITHOUT_TIME_ZONE, LogicalTypeRoot.TIMESTAMP_WITH_LOCAL_TIME_ZONE)) {
            throw invalidColumn(
                    CallArguments.TIME_COLUMN,
                    time,
                    "is " + type
                            + ", not TIMESTAMP or TIMESTAMP_LTZ; add a column such as TO_TIMESTAMP_LTZ(millis, 3)");
        }
        if (LogicalTypeChecks.isProctimeAttribute(type)) {
            throw invalidColumn(
                    CallArguments.TIME_COLUMN, time, "is processing time; name the time at which the sample was taken");
        }
        refuseKey(CallArguments.TIME_COLUMN, time);
    }

    private void checkValue(int column) {
        LogicalType type = input.getTypeAt(column);
        if (!ValueConverter.holdsNumbers(type)) {
            throw invalidColumn(
                    CallArguments.VALUE_COLUMNS, column, "is " + type + ", not a number or an array of numbers");
        }
        refuseKey(CallArguments.VALUE_COLUMNS, column);
    }

    private void refuseKey(String argument, int column) {
        if (isKey(column)) {
            throw invalidColumn(argument, column, "is in PARTITION BY, which names the sensor");
        }
    }

    private ValidationException invalidColumn(String argument, int column, String why) {
        return new ValidationException(argument + ": " + Text.quoted(nameOf(column)) + " " + why);
    }

    private boolean isKey(int column) {
        return Arrays.stream(keys).anyMatch(key -> key == column);
    }

    String nameOf(int column) {
        return input.getFieldNames().get(column);
    }

    /** The columns that the function emits. Flink itself puts the key columns in front of them. */
    int[] emitted() {
        return IntStream.range(0, input.getFieldCount())
                .filter(column -> !isKey(column))
                .toArray();
    }

    DataType outputType() {
        List<RowType.RowField> fields = new ArrayList<>();
        for (int column : emitted()) {
            LogicalType type = input.getTypeAt(column);
            // Rows are emitted behind the watermark, so a window on their event time would drop them. The column
            // therefore becomes an ordinary timestamp.
            boolean isEventTime =
                    LogicalTypeChecks.canBeTimeAttributeType(type) && LogicalTypeChecks.isRowtimeAttribute(type);
            fields.add(new RowType.RowField(
                    nameOf(column), isEventTime ? LogicalTypeUtils.removeTimeAttributes(type) : type));
        }
        String rejected = REJECTED;
        for (int suffix = 0; input.getFieldIndex(rejected) >= 0; suffix++) {
            rejected = REJECTED + suffix;
        }
        fields.add(new RowType.RowField(rejected, VarCharType.STRING_TYPE));
        return DataTypeUtils.toInternalDataType(new RowType(false, fields));
    }

    int timePrecision() {
        return LogicalTypeChecks.getPrecision(input.getTypeAt(time));
    }

    TimeUnit stampUnit() {
        return timePrecision() <= 3 ? TimeUnit.MILLISECONDS : TimeUnit.NANOSECONDS;
    }

    /**
     * A hash of the table's layout. It is stored with the waiting rows, whose binary form can be read only under the
     * same layout. Of the column names, only those of the value columns count, since state refers to no others.
     */
    int fingerprint() {
        List<String> parts = new ArrayList<>();
        input.getChildren()
                .forEach(type -> parts.add(
                        LogicalTypeUtils.removeTimeAttributes(type).copy(true).asSummaryString()));
        parts.add(Arrays.toString(keys) + time);
        Arrays.stream(values).forEach(column -> parts.add(column + nameOf(column)));
        return parts.hashCode();
    }
}
