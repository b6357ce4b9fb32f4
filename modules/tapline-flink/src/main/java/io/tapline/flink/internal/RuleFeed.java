package io.tapline.flink.internal;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.runtime.StreamGraphs;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reject;
import java.io.Serializable;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.types.Either;
import org.jspecify.annotations.Nullable;

/**
 * Where a filter gets its rules from: a first set, and perhaps a stream of sets that each replace it.
 *
 * @param changes each a {@link ShuffleRecord.RuleChange}, or the reject of a set that is not valid; null for fixed rules
 */
public record RuleFeed(FirstRules first, @Nullable DataStream<Either<ShuffleRecord, Reject>> changes) {
    public static final TypeInformation<Either<ShuffleRecord, Reject>> CHANGE =
            Types.EITHER(TaplineTypes.SHUFFLE_RECORD, TaplineTypes.REJECT);

    /** Stands before the cause in the reject of a set. */
    public static final String REFUSAL = "the rules stay as they are: ";

    /** Throws {@link InvalidInputException} for rules that a filter cannot run. */
    public interface Check extends Serializable {
        void accept(FilterRules rules);
    }

    public static RuleFeed fixed(FilterRules rules) {
        return new RuleFeed(FirstRules.of(rules), null);
    }

    /** One subtask takes all sets, so that every filter subtask gets them in the same order. */
    public static RuleFeed of(DataStream<FilterRules> sets, Check check) {
        return new RuleFeed(
                FirstRules.UNKNOWN,
                sets.map(rules -> change(rules, check), CHANGE)
                        .name("Tapline check rules")
                        .uid(StreamGraphs.unusedUid(sets.getExecutionEnvironment(), "tapline-check-rules"))
                        .forceNonParallel());
    }

    private static Either<ShuffleRecord, Reject> change(@Nullable FilterRules rules, Check check) {
        try {
            if (rules == null) {
                throw new InvalidInputException("the set of rules is null");
            }
            check.accept(rules);
            return Either.Left(ShuffleRecord.RuleChange.of(ShuffleRecord.RuleChange.NO_OFFSET, rules));
        } catch (InvalidInputException e) {
            return Either.Right(Reject.malformed(REFUSAL + e.getMessage(), null, null));
        }
    }
}
