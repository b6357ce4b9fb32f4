package io.tapline.rules;

import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.ParameterException;
import io.tapline.rules.parse.CoefficientKeys;
import io.tapline.rules.parse.FilterParser;
import io.tapline.rules.parse.OptionParser;
import io.tapline.rules.parse.Parameters;
import io.tapline.rules.parse.StageParser;
import io.tapline.rules.parse.SummaryParser;
import io.tapline.rules.yaml.YamlSection;
import io.tapline.rules.yaml.YamlValue;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.rules.Rule;
import io.tapline.signal.internal.rules.StagesHandle;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads {@code filters}, and designs each distinct stage once. */
public final class FiltersSection {
    private static final List<String> STAGE_KEYS = join(List.of("type"), StageParser.WORDS);
    private static final List<String> JOINED_KEYS = join(List.of("type"), FilterParser.WORDS);
    private static final List<String> RULE_KEYS =
            join(List.of("sensors", "rate", "stages", "filters", "outputs"), join(STAGE_KEYS, OptionParser.WORDS));

    /** What a stage with no taps counts for against the limit of a message. */
    private static final int LEAST_TAPS = 32;

    private final StageDesigns designs;
    private final long mostTaps;
    private final AtomicLong taps = new AtomicLong();
    private final Set<String> patterns = new HashSet<>();
    private final FilterRules.Builder rules = FilterRules.builder();

    private FiltersSection(StageDesigns designs, long mostTaps) {
        this.designs = designs;
        this.mostTaps = mostTaps;
    }

    /** The rules of a list, for stamps that were rounded to {@code stampUnit}. */
    public static FilterRules read(YamlValue list, TimeUnit stampUnit) {
        return read(list.items(), stampUnit);
    }

    public static FilterRules read(List<YamlValue> items, TimeUnit stampUnit) {
        return read(items, stampUnit, new StageDesigns(), Long.MAX_VALUE);
    }

    /** Takes what it can from {@code designs}, and refuses rules with more than {@code mostTaps} taps in all. */
    public static FilterRules read(List<YamlValue> items, TimeUnit stampUnit, StageDesigns designs, long mostTaps) {
        List<YamlSection> rules =
                items.stream().map(rule -> rule.section().allowOnly(RULE_KEYS)).toList();
        designs.startSet();
        new FiltersSection(designs, mostTaps).designInParallel(rules);
        FiltersSection section = new FiltersSection(designs, mostTaps);
        rules.forEach(rule -> section.add(rule, stampUnit));
        return section.rules.build();
    }

    /** Fills {@link #designs}, and stops at a mistake. The pass that follows reports the first one in the file's order. */
    private void designInParallel(List<YamlSection> all) {
        AtomicInteger done = new AtomicInteger();
        AtomicBoolean hasFailed = new AtomicBoolean();
        all.parallelStream().filter(rule -> !hasFailed.get()).forEach(rule -> {
            try {
                withOutputs(stages(rule), rule);
                designs.progress().designed(done.incrementAndGet(), all.size());
            } catch (InvalidInputException e) {
                hasFailed.set(true);
            }
        });
    }

    private void add(YamlSection rule, TimeUnit stampUnit) {
        Map<String, List<String>> words = rule.words(OptionParser.WORDS);
        try {
            StreamOptions options =
                    OptionParser.parse(words).timeUnit(stampUnit).build();
            Stages stages = withOutputs(stages(rule), rule);
            new Rule(stages, options).warnings().forEach(rule.placeOf("sensors")::warn);
            StagesHandle.listOf(stages)
                    .allStages()
                    .flatMap(stage -> stage.filter().stream())
                    .forEach(filter -> filter.warnings().forEach(rule.placeOf("sensors")::warn));
            for (String pattern : rule.optional("sensors").map(YamlValue::texts).orElse(List.of("*"))) {
                if (patterns.contains("*") || !patterns.add(pattern)) {
                    rule.placeOf("sensors").warn(Text.quoted(pattern) + " never applies, since the first match wins");
                }
                rules.add(pattern, stages, options);
            }
        } catch (ParameterException e) {
            throw rule.placeOf(e.word()).error(String.valueOf(e.getMessage()));
        }
    }

    private Stages stages(YamlSection rule) {
        Optional<YamlValue> list = rule.optional("stages");
        boolean hasOnlyOutputs = rule.optional("outputs").isPresent()
                && Stream.of("type", "filters")
                        .allMatch(key -> rule.optional(key).isEmpty());
        if (list.isEmpty() && !hasOnlyOutputs) {
            return rule.optional("filters").isPresent() ? joined(rule) : single(rule, rule, StageParser.TYPES);
        }
        rule.refuse(
                join(STAGE_KEYS, List.of("filters")),
                "a rule with stages or outputs takes this key inside one of its stages");
        Stages start = start("", rule, rule);
        return list.isEmpty() ? start : appendAll(start, list.get(), rule);
    }

    private Stages withOutputs(Stages own, YamlSection rule) {
        Stages all = own;
        for (Map.Entry<String, YamlValue> output : rule.optional("outputs")
                .map(FiltersSection::outputs)
                .orElse(Map.of())
                .entrySet()) {
            YamlValue list = output.getValue();
            try {
                all = all.output(output.getKey(), chain -> appendAll(chain, list, rule));
            } catch (ParameterException e) {
                throw list.error(String.valueOf(e.getMessage()));
            }
        }
        return all;
    }

    private static Map<String, YamlValue> outputs(YamlValue value) {
        if (!value.isSection() || value.section().entries().isEmpty()) {
            throw value.error(
                    "must give each output's name a list of stages, as in {clean: [], level: [{type: rms, window: 1s}]}");
        }
        return value.section().entries();
    }

    private Stages appendAll(Stages start, YamlValue list, YamlSection rule) {
        Stages chain = start;
        for (YamlValue item : list.isEmptyList() ? List.<YamlValue>of() : list.items()) {
            YamlSection keys = item.section();
            keys.refuse(
                    join(List.of("rate", "outputs"), OptionParser.WORDS),
                    "this key applies to the whole rule; put it beside 'stages' or 'outputs'");
            chain = append(chain, keys.allowOnly(STAGE_KEYS), rule, StageParser.TYPES);
        }
        return chain;
    }

    private Stages joined(YamlSection rule) {
        rule.refuse(STAGE_KEYS, "a rule with a list of filters takes this key inside an item of that list");
        YamlValue list = rule.placeOf("filters");
        List<FirFilter> parts = list.items().stream()
                .flatMap(item -> {
                    YamlSection keys = item.section();
                    keys.refuse(OptionParser.WORDS, "this key applies to all the filters; put it beside 'sensors'");
                    return StagesHandle.listOf(single(keys.allowOnly(JOINED_KEYS), rule, FilterParser.TYPES))
                            .filters()
                            .stream();
                })
                .toList();
        return list.blame(() -> Stages.of(parts.stream().reduce(FirFilter::then).orElseThrow()));
    }

    private Stages single(YamlSection keys, YamlSection rule, List<String> types) {
        return append(start(typeOf(keys, types), keys, rule), keys, rule, types);
    }

    /** A filter without a rate takes its rule's, if that has one. */
    private static Stages start(String type, YamlSection keys, YamlSection rule) {
        Map<String, List<String>> words = rule.words(List.of("rate"));
        words.putAll(keys.words(List.of("rate")));
        if (words.isEmpty()) {
            return Stages.withoutRate();
        }
        return blame(keys, rule, () -> Stages.at(new Parameters(type, words).frequency("rate")));
    }

    private Stages append(Stages chain, YamlSection keys, YamlSection rule, List<String> types) {
        String type = typeOf(keys, types);
        Map<String, List<String>> words = stageWords(keys);
        words.forEach((key, values) -> {
            if (CoefficientKeys.namesFile(key, values)) {
                keys.placeOf(key).checkMayNameFile();
            }
        });
        Path folder = keys.placeOf("type").folder();
        return blame(keys, rule, () -> {
            StagesHandle.listOf(chain).requireOpenEnd();
            Stage stage = designs.design(chain.outputRateHz(), type, words, folder);
            if (taps.addAndGet(Math.max(
                            LEAST_TAPS, stage.filter().map(FirFilter::length).orElse(0)))
                    > mostTaps) {
                throw keys.placeOf("type")
                        .error("the rules up to here have over " + Text.count(mostTaps)
                                + " taps in all, which is the limit for one message");
            }
            return StagesHandle.append(chain, stage);
        });
    }

    private static Map<String, List<String>> stageWords(YamlSection keys) {
        Map<String, List<String>> words = keys.words(StageParser.WORDS.stream()
                .filter(word -> !word.equals(SummaryParser.BANDS))
                .toList());
        keys.optional(SummaryParser.BANDS).ifPresent(bands -> words.put(SummaryParser.BANDS, bands(bands)));
        return words;
    }

    private static List<String> bands(YamlValue bands) {
        String shape = "must give each band's name its two frequencies, as in {gear: [200, 1000]}";
        if (!bands.isSection()) {
            throw bands.error(shape);
        }
        List<String> texts = new ArrayList<>();
        bands.section().entries().forEach((name, edges) -> {
            if (!edges.isList() || edges.texts().size() != 2) {
                throw edges.error(shape);
            }
            texts.add(name + "=" + String.join(":", edges.texts()));
        });
        return texts;
    }

    private static String typeOf(YamlSection keys, List<String> types) {
        return keys.required("type", "one of " + String.join(", ", types)).oneOf(types);
    }

    private static <T> T blame(YamlSection keys, YamlSection rule, Supplier<T> work) {
        try {
            return work.get();
        } catch (ParameterException e) {
            YamlValue place =
                    keys.optional(e.word()).or(() -> rule.optional(e.word())).orElse(keys.placeOf(e.word()));
            throw place.error(String.valueOf(e.getMessage()));
        }
    }

    private static List<String> join(Collection<String> first, Collection<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
