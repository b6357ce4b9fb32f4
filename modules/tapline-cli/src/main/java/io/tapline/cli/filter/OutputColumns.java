package io.tapline.cli.filter;

import io.tapline.recordings.RecordingDescription;
import io.tapline.signal.internal.output.Result;
import io.tapline.signal.internal.rules.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The output's columns of values: one for each result of each signal. They are fixed before the first row. So where a
 * column names the sensors, any rule may yet apply, and the results of all rules get columns.
 */
public final class OutputColumns {
    private record Key(int signal, String result) {}

    private final List<String> names = new ArrayList<>();
    private final Map<Key, Integer> places = new HashMap<>();

    public OutputColumns(RecordingDescription description, RecordingRules rules) {
        for (int signal = 0; signal < description.signals().size(); signal++) {
            Stream<Rule> possible = description.sensor().isPresent()
                    ? rules.rules().values().stream()
                    : Stream.ofNullable(rules.ruleOf(description.streamName(rules.unnamedSensor(), signal)));
            List<Result> results =
                    possible.flatMap(rule -> Result.allOf(rule).stream()).toList();
            String name = description.signals().get(signal);
            for (Result result : results) {
                if (places.putIfAbsent(new Key(signal, result.name()), names.size()) == null) {
                    names.add(result.nameFor(name));
                }
            }
            if (results.isEmpty()) {
                names.add(name);
            }
        }
    }

    public List<String> names() {
        return names;
    }

    int placeOf(int signal, Result result) {
        return Objects.requireNonNull(places.get(new Key(signal, result.name())));
    }
}
