package io.tapline.sql.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.flink.table.functions.FunctionDefinition;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.inference.ArgumentCount;
import org.apache.flink.table.types.inference.CallContext;
import org.apache.flink.table.types.inference.InputTypeStrategies;
import org.apache.flink.table.types.inference.InputTypeStrategy;
import org.apache.flink.table.types.inference.Signature;
import org.apache.flink.table.types.utils.DataTypeUtils;

/** Asks the planner for the input as {@code RowData}, so that no column is converted to Java objects and back. */
public final class RowDataInputStrategy implements InputTypeStrategy {
    @Override
    public Optional<List<DataType>> inferInputTypes(CallContext call, boolean throwOnFailure) {
        List<DataType> types = new ArrayList<>(call.getArgumentDataTypes());
        types.set(0, DataTypeUtils.toInternalDataType(types.get(0)));
        return Optional.of(types);
    }

    @Override
    public ArgumentCount getArgumentCount() {
        return InputTypeStrategies.WILDCARD.getArgumentCount();
    }

    @Override
    public List<Signature> getExpectedSignatures(FunctionDefinition definition) {
        return InputTypeStrategies.WILDCARD.getExpectedSignatures(definition);
    }
}
