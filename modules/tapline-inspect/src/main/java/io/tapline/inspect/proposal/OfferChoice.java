package io.tapline.inspect.proposal;

import io.tapline.inspect.conditions.Condition;
import io.tapline.inspect.conditions.Conditions;
import io.tapline.inspect.conditions.Remedy;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Chooses the offers that stand before a group's rule.
 *
 * @param reached the names of the group's sensors and of all later groups', which an offer's patterns could match
 */
record OfferChoice(SensorGroup group, List<String> reached, Conditions conditions) {
    private static final int MOST_OF_A_KIND = 10;
    private static final int MOST_RATES = 3;
    private static final int MOST_NAMED = 10;

    /** A remedy, and the evidence of the first sensor that it is for. */
    private record Case(Remedy remedy, String evidence, List<SensorFindings> sensors) {}

    List<Offer> all() {
        return Stream.concat(remedies(), filters()).toList();
    }

    private Stream<Offer> remedies() {
        Map<String, Map<Remedy, Case>> byName = new LinkedHashMap<>();
        for (SensorFindings sensor : group.members()) {
            for (Condition condition : conditions.in(sensor)) {
                Remedy remedy = condition.remedy();
                if (remedy != null && !(remedy.options().containsKey("wrap") && wraps())) {
                    byName.computeIfAbsent(condition.name(), name -> new LinkedHashMap<>())
                            .computeIfAbsent(remedy, key -> new Case(key, condition.evidence(), new ArrayList<>()))
                            .sensors
                            .add(sensor);
                }
            }
        }
        return byName.values().stream()
                .flatMap(cases -> cases.values().stream().limit(MOST_OF_A_KIND))
                .flatMap(one -> one.remedy.needsRate()
                        ? withRates(one.sensors).map(rated -> remedy(one, rated, rated.members()))
                        : Stream.of(remedy(one, group, one.sensors)));
    }

    private boolean wraps() {
        return !group.needs().wrap().isEmpty();
    }

    private Offer remedy(Case one, SensorGroup base, List<SensorFindings> sensors) {
        Remedy remedy = one.remedy;
        Map<String, Object> rule = rule(base, sensors, List.of());
        rule.putAll(remedy.options());
        Map<String, Object> added = new LinkedHashMap<>(remedy.needsRate() ? clockKeys(base) : Map.of());
        added.putAll(remedy.options());
        added.putAll(remedy.output());
        if (!remedy.output().isEmpty()) {
            Map<String, Object> outputs = new LinkedHashMap<>(Map.of("value", List.of()));
            outputs.put(String.valueOf(remedy.output().get("type")), List.of(remedy.output()));
            rule.put("outputs", outputs);
        }
        String others = sensors.size() == 1 ? "" : " Likewise " + named(sensors.subList(1, sensors.size())) + ".";
        String evidence = named(sensors.subList(0, 1)) + " " + one.evidence + "." + others + " " + remedy.advice();
        return new Offer(new ProposedSetting(added, evidence + noteOnRate(base)), rule);
    }

    /** Notches and low-passes, which are for measured signals whose rate is known. */
    private Stream<Offer> filters() {
        List<SensorFindings> candidates = group.members().stream()
                .filter(sensor -> sensor.hasKnownRate() && StageChoice.mayGetOffers(sensor))
                .toList();
        return (group.clock() == null ? withRates(candidates) : Stream.of(group))
                .flatMap(base -> new StageChoice(base).offered().stream().map(stage -> {
                    ProposedSetting setting = stage.setting();
                    String evidence = "In " + named(stage.sensors()) + ": " + setting.evidence();
                    return new Offer(
                            new ProposedSetting(setting.keys(), evidence + noteOnRate(base)),
                            rule(base, stage.sensors(), List.of(setting)));
                }));
    }

    private static Stream<SensorGroup> withRates(List<SensorFindings> sensors) {
        return SensorGroup.withRates(sensors).stream()
                .sorted(Comparator.comparingInt(rated -> -rated.members().size()))
                .limit(MOST_RATES);
    }

    private String noteOnRate(SensorGroup base) {
        return base.equals(group) ? "" : " It needs " + new ProposedSetting(clockKeys(base), "").words() + ".";
    }

    private static Map<String, Object> clockKeys(SensorGroup rated) {
        return RateChoice.of(rated).orElseThrow().setting().keys();
    }

    private Map<String, Object> rule(SensorGroup base, List<SensorFindings> sensors, List<ProposedSetting> moreStages) {
        List<String> names =
                sensors.stream().map(SensorFindings::sensor).sorted().toList();
        Set<String> own = new HashSet<>(names);
        List<String> patterns = names.size() <= MOST_NAMED
                ? names.stream().map(PatternChoice::literal).toList()
                : PatternChoice.of(
                        names,
                        reached.stream().filter(name -> !own.contains(name)).toList());
        Map<String, Object> rule = new LinkedHashMap<>(Map.of("sensors", patterns));
        OptionChoice.of(base).forEach(option -> rule.putAll(option.keys()));
        rule.put(
                "stages",
                Stream.concat(new StageChoice(base).applied().stream(), moreStages.stream())
                        .map(ProposedSetting::keys)
                        .toList());
        return rule;
    }

    private static String named(List<SensorFindings> sensors) {
        List<String> names = sensors.stream()
                .limit(MOST_NAMED / 2)
                .map(sensor -> Text.quoted(sensor.sensor()))
                .toList();
        int more = sensors.size() - names.size();
        return String.join(", ", names) + (more > 0 ? " and " + Text.count(more) + " more" : "");
    }
}
