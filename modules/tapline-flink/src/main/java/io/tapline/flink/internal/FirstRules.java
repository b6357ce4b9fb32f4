package io.tapline.flink.internal;

import io.tapline.signal.FilterRules;
import io.tapline.signal.Stages;
import java.io.Serializable;

/**
 * The rules that a filter has when its job is submitted.
 *
 * @param offset the place of their message in the control topic, or {@link ShuffleRecord.RuleChange#NO_OFFSET}
 * @param kafkaMillis that message's timestamp, which tells it from one at the same offset of a replaced topic
 * @param areKnown false if samples must wait for the first change
 */
public record FirstRules(FilterRules rules, long offset, long kafkaMillis, boolean areKnown) implements Serializable {
    /** Stands in until rules arrive. A set needs one rule, so this has a pattern that no real name matches. */
    static final FirstRules UNKNOWN = new FirstRules(
            FilterRules.builder().add("\0no rules yet", Stages.withoutRate()).build(),
            ShuffleRecord.RuleChange.NO_OFFSET,
            0,
            false);

    public static FirstRules of(FilterRules rules) {
        return new FirstRules(rules, ShuffleRecord.RuleChange.NO_OFFSET, 0, true);
    }

    public boolean areFromTopic() {
        return offset != ShuffleRecord.RuleChange.NO_OFFSET;
    }
}
