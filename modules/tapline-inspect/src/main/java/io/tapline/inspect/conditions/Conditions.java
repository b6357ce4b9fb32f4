package io.tapline.inspect.conditions;

import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.findings.SharedStamps;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The conditions of all sensors in a sample, by the sensor's name. */
public record Conditions(Map<String, List<Condition>> bySensor) {
    public static Conditions of(List<SensorFindings> sensors) {
        List<ConditionCheck> ofTheName = List.of(new MixedSeries());
        List<ConditionCheck> all = List.of(
                new MixedSeries(),
                new BlockRate(),
                new StuckValue(),
                Silence.among(sensors),
                new Bursts(),
                new RisingTotal(),
                new OpeningSpike(),
                new WrappedValue());
        Map<String, List<Condition>> bySensor = new LinkedHashMap<>();
        for (SensorFindings sensor : sensors) {
            Series series = Series.of(sensor);
            // Nothing else can be said of several series at once.
            List<Condition> found = (sensor.sharedStamps() == SharedStamps.MIXED_SERIES ? ofTheName : all)
                    .stream().flatMap(check -> check.find(series).stream()).toList();
            if (!found.isEmpty()) {
                bySensor.put(sensor.sensor(), found);
            }
        }
        return new Conditions(bySensor);
    }

    public List<Condition> in(SensorFindings sensor) {
        return bySensor.getOrDefault(sensor.sensor(), List.of());
    }

    /** One warning for each condition that no rule can remedy, with the first sensor that has it. */
    public List<String> warnings() {
        Map<String, List<String>> byName = new LinkedHashMap<>();
        bySensor.forEach((sensor, conditions) -> conditions.stream()
                .filter(condition -> condition.remedy() == null)
                .forEach(condition -> byName.computeIfAbsent(condition.name(), name -> new ArrayList<>())
                        .add(Text.quoted(sensor) + " " + condition.evidence())));
        return byName.values().stream()
                .map(all -> all.get(0)
                        + (all.size() > 1 ? " (likewise " + Text.counted(all.size() - 1, "other sensor") + ")" : ""))
                .toList();
    }
}
