package io.tapline.sql.internal;

import io.tapline.design.InvalidInputException;
import io.tapline.rules.FiltersSection;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.signal.FilterRules;
import io.tapline.signal.internal.records.RecordRules;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.functions.TableSemantics;
import org.apache.flink.table.types.inference.CallContext;
import org.apache.flink.table.types.inference.StaticArgument;
import org.apache.flink.table.types.inference.StaticArgumentTrait;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.logical.utils.LogicalTypeUtils;
import org.apache.flink.types.ColumnList;
import org.apache.flink.types.Row;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Declares the SQL function's signature, and reads and checks the arguments of one call. */
public final class CallArguments {
    static final String TIME_COLUMN = "time_column";
    static final String VALUE_COLUMNS = "value_columns";

    private static final Logger LOG = LoggerFactory.getLogger(CallArguments.class);
    private static final String RULE = "rule";
    private static final List<StaticArgument> ARGUMENTS = List.of(
            StaticArgument.table(
                    "input",
                    Row.class,
                    false,
                    EnumSet.of(StaticArgumentTrait.SET_SEMANTIC_TABLE, StaticArgumentTrait.OPTIONAL_PARTITION_BY)),
            StaticArgument.scalar(TIME_COLUMN, DataTypes.DESCRIPTOR(), false),
            StaticArgument.scalar(VALUE_COLUMNS, DataTypes.DESCRIPTOR(), false),
            StaticArgument.scalar(RULE, DataTypes.STRING(), false));

    private final CallContext context;

    CallArguments(CallContext context) {
        this.context = context;
    }

    public static TypeInference.Builder signature() {
        return TypeInference.newBuilder()
                .staticArguments(ARGUMENTS)
                .outputTypeStrategy(context ->
                        Optional.of(new CallArguments(context).columns().outputType()));
    }

    ColumnPositions columns() {
        TableSemantics table = context.getTableSemantics(0).orElseThrow();
        if (table.timeColumn() >= 0) {
            throw new ValidationException("on_time: leave it out. With it Flink may drop late rows unseen, and gives"
                    + " each row the time of a later one. Tapline sorts the rows by " + TIME_COLUMN + " itself");
        }
        return ColumnPositions.of(
                LogicalTypeUtils.toRowType(table.dataType().getLogicalType()),
                table.partitionByColumns(),
                names(1),
                names(2));
    }

    FilterRules rules(TimeUnit stampUnit) {
        String text = (context.isArgumentLiteral(3)
                        ? context.getArgumentValue(3, String.class)
                        : Optional.<String>empty())
                .filter(given -> !given.isBlank())
                .orElseThrow(() -> new ValidationException(
                        RULE + ": must be a literal, such as '{type: lowpass, rate: 100, pass: 5, stop: 10}'"));
        return read(text, stampUnit);
    }

    /** Parses the {@code rule} argument: YAML with one rule as in a job file, or a list of them. */
    static FilterRules read(String text, TimeUnit stampUnit) {
        YamlFile yaml = new YamlFile(Path.of(RULE), System.getenv());
        try {
            YamlValue root = yaml.root(text);
            FilterRules rules = FiltersSection.read(root.isList() ? root.items() : List.of(root), stampUnit);
            root.blame(() -> new RecordRules(rules, stampUnit));
            yaml.warnings().forEach(warning -> LOG.warn("{}", warning));
            return rules;
        } catch (InvalidInputException e) {
            throw new ValidationException(String.valueOf(e.getMessage()), e);
        }
    }

    private List<String> names(int argument) {
        return context.getArgumentValue(argument, ColumnList.class)
                .map(ColumnList::getNames)
                .orElse(List.of());
    }
}
