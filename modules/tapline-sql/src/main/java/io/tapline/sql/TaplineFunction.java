package io.tapline.sql;

import io.tapline.sql.internal.CallArguments;
import io.tapline.sql.internal.RowFilterFunction;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.functions.ProcessTableFunction;
import org.apache.flink.table.functions.SpecializedFunction;
import org.apache.flink.table.functions.UserDefinedFunction;
import org.apache.flink.table.types.inference.TypeInference;

/**
 * Filters columns of a table, and gives each row back once with all its other columns.
 *
 * <pre>{@code
 * CREATE FUNCTION TAPLINE AS 'io.tapline.sql.TaplineFunction' USING JAR 'tapline-sql.jar';
 *
 * SELECT * FROM TAPLINE(
 *   input => TABLE readings PARTITION BY device,
 *   time_column => DESCRIPTOR(ts),
 *   value_columns => DESCRIPTOR(x, y, z),
 *   rule => '{type: lowpass, rate: 100, pass: 5, stop: 10}');
 * }</pre>
 */
public final class TaplineFunction extends ProcessTableFunction<RowData> implements SpecializedFunction {
    private static final long serialVersionUID = 1L;

    /** Flink creates the function through this constructor. */
    public TaplineFunction() {}

    @Override
    public TypeInference getTypeInference(DataTypeFactory types) {
        return CallArguments.signature().build();
    }

    /** Designs the call's filters, once, while the query is planned. */
    @Override
    public UserDefinedFunction specialize(SpecializedContext context) {
        return RowFilterFunction.of(context);
    }
}
