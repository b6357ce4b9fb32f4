package io.tapline.signal;

import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import io.tapline.signal.internal.rules.RuleChecks;
import io.tapline.signal.internal.rules.StageList;
import io.tapline.signal.internal.rules.StagesHandle;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which filter or stages each sensor gets. The first pattern that matches the whole name wins; a sensor that none matches is
 * rejected. In a pattern, {@code *} stands for any text and {@code ?} for one character.
 *
 * <pre>{@code
 * FilterRules rules = FilterRules.builder()
 *         .add("ecg-*", notch)
 *         .add("pump-*", bandPass, StreamOptions.builder().decimate(4).build())
 *         .add("boiler-*", Stages.at(1).despike().average(61))
 *         .build();
 * }</pre>
 */
public final class FilterRules implements Serializable {
    private static final long serialVersionUID = 1L;

    /**
     * A rule with one filter.
     *
     * @param sensors the pattern of names
     * @param filter their filter
     * @param options their stream options
     */
    public record Entry(String sensors, FirFilter filter, StreamOptions options) implements Serializable {}

    /**
     * Any rule.
     *
     * @param sensors the pattern of names
     * @param stages their stages
     * @param options their stream options
     */
    public record StagedEntry(String sensors, Stages stages, StreamOptions options) implements Serializable {}

    private final StagedEntry[] entries;

    private FilterRules(List<StagedEntry> entries) {
        this.entries = entries.toArray(StagedEntry[]::new);
    }

    /** Starts with no rule. */
    public static Builder builder() {
        return new Builder();
    }

    /** All rules, in the order in which they are tried. */
    public List<StagedEntry> stagedEntries() {
        return List.of(entries);
    }

    /** Those of the {@link #stagedEntries} that are one FIR filter and nothing else. */
    public List<Entry> entries() {
        List<Entry> filters = new ArrayList<>();
        for (StagedEntry entry : entries) {
            StageList stages = StagesHandle.listOf(entry.stages());
            if (stages.stages().size() == 1 && stages.outputs().isEmpty()) {
                stages.filters().forEach(filter -> filters.add(new Entry(entry.sensors(), filter, entry.options())));
            }
        }
        return List.copyOf(filters);
    }

    /** Collects rules, and throws {@link InvalidInputException} for options that do not suit their filter. */
    public static final class Builder {
        private final List<StagedEntry> entries = new ArrayList<>();

        private Builder() {}

        /** Adds a rule with the default options. */
        public Builder add(String sensors, FirFilter filter) {
            return add(sensors, filter, StreamOptions.defaults());
        }

        /** Adds a rule, to be tried after those before it. */
        public Builder add(String sensors, FirFilter filter, StreamOptions options) {
            return addStages(sensors, filter == null ? null : Stages.of(filter), options);
        }

        /** Adds a rule of stages with the default options. */
        public Builder add(String sensors, Stages stages) {
            return add(sensors, stages, StreamOptions.defaults());
        }

        /** Adds a rule of stages, to be tried after those before it. */
        public Builder add(String sensors, Stages stages, StreamOptions options) {
            return addStages(sensors, stages, options);
        }

        private Builder addStages(String sensors, @Nullable Stages stages, StreamOptions options) {
            if (sensors == null || sensors.isEmpty()) {
                throw new InvalidInputException("a rule needs a pattern of sensor names; * matches all");
            }
            if (stages == null || options == null) {
                throw new InvalidInputException("the rule for " + sensors + " needs a filter and options, not null");
            }
            RuleChecks.check(StagesHandle.listOf(stages), options);
            entries.add(new StagedEntry(sensors, stages, options));
            return this;
        }

        /** The rules so far, of which there must be one at least. */
        public FilterRules build() {
            if (entries.isEmpty()) {
                throw new InvalidInputException("there is no rule, so every sensor would be rejected; add one");
            }
            return new FilterRules(entries);
        }
    }
}
