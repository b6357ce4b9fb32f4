package io.tapline.inspect.conditions;

import io.tapline.recordings.rows.CounterCheck;
import io.tapline.text.Text;
import java.util.Arrays;
import java.util.Optional;

/** Finds a counter: a total that only rises, until it is reset. */
final class RisingTotal implements ConditionCheck {
    @Override
    public Optional<Condition> find(Series series) {
        var found = series.sensor().values();
        CounterCheck check = new CounterCheck();
        Arrays.stream(series.values()).forEach(value -> check.add(value, 0));
        // A rule cannot have both counter and wrap.
        if (!check.isCounter() || found.isState() || !found.wrap().isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Condition(
                "counter",
                "only rises, as a counter does"
                        + (check.resets() > 0 ? ", but for " + Text.counted(check.resets(), "reset") : ""),
                Remedy.option("This keeps the total rising through a reset.", "counter", true)));
    }
}
