package io.tapline.inspect.conditions;

import java.util.Optional;

/** Looks for one condition. {@link Conditions} lists the checks. */
interface ConditionCheck {
    Optional<Condition> find(Series series);
}
