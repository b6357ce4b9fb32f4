package io.tapline.inspect.conditions;

import io.tapline.inspect.findings.ValueFindings;
import java.util.Optional;

/** Reports values that leap across their range: an angle, or a signed number in an unsigned field. */
final class WrappedValue implements ConditionCheck {
    @Override
    public Optional<Condition> find(Series series) {
        ValueFindings found = series.sensor().values();
        if (found.wrap().isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                found.isSigned()
                        ? new Condition(
                                "signed",
                                "leaps across the range of its integer type, as a signed number in an unsigned field does",
                                Remedy.option(
                                        "This reads the values in the range where they do not leap.",
                                        "wrap",
                                        found.wrap()))
                        : new Condition(
                                "angle",
                                "leaps from one end of its range to the other, as an angle does",
                                Remedy.option("Any stage that you add needs this.", "wrap", found.wrap())));
    }
}
