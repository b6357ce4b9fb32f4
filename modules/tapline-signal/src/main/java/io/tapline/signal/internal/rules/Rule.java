package io.tapline.signal.internal.rules;

import io.tapline.design.FirFilter;
import io.tapline.design.internal.ParameterException;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.output.OutputBatcher;
import io.tapline.signal.internal.resample.Resample;
import io.tapline.signal.internal.resample.Resampler;
import io.tapline.signal.internal.spacing.Grid;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.WindowChain;
import io.tapline.signal.internal.stages.WindowStage;
import io.tapline.signal.internal.steps.ScratchArray;
import io.tapline.signal.internal.time.EpochGrid;
import io.tapline.signal.internal.time.TimeRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Stages with their stream options, and all that follows from the two. Its sensors share its plans, and one thread. */
public final class Rule {
    private static final Duration LEAST_DEFAULT_IDLE_TIMEOUT = Duration.ofMinutes(5);
    private static final int IDLE_PERIODS = 20;
    private static final int FIXED_STATE_BYTES = 640;

    private final StageList stages;
    private final StreamOptions options;
    private final StateLayout shape;
    private final TimeRules time;
    private final double outputPeriod;
    private final Map<StateLayout, Rule> reshaped = new HashMap<>();

    /** One more than there are resamplers, which stand between them. */
    public final List<WindowChain.Plan> chains = new ArrayList<>();

    public final List<Resampler.Plan> resamplers = new ArrayList<>();
    public final Grid.Shared grid;
    public final ScratchArray stampedValues = new ScratchArray();
    public final OutputBatcher.Shared batches = new OutputBatcher.Shared();

    /** Throws {@link ParameterException} for options that do not suit the filter. */
    public Rule(FirFilter filter, StreamOptions options) {
        this(Stages.of(filter), options);
    }

    /** Throws {@link ParameterException} for options that do not suit the stages. */
    public Rule(Stages stages, StreamOptions options) {
        this(stages, options, options.timeUnit());
    }

    /** For stamps that were rounded to {@code stampUnit}, whatever the options say. */
    public Rule(Stages stages, StreamOptions options, TimeUnit stampUnit) {
        this(
                StageList.of(stages),
                options,
                stampUnit,
                StateLayout.of(StageList.of(stages), options),
                StageList.of(stages).resamples());
        RuleChecks.check(this.stages, options);
    }

    private Rule(
            StageList stages, StreamOptions options, TimeUnit stampUnit, StateLayout shape, List<Resample> resamples) {
        this.stages = stages;
        this.options = options;
        this.shape = shape;
        time = new TimeRules(shape.period(), shape.grid() == null, options, stampUnit);
        // Two segments must never share a point's samples.
        double longestStep =
                Math.max(time.longestFilledStep(), shape.grid() == StreamOptions.Grid.MEAN ? shape.period() : 0);
        grid = new Grid.Shared(new EpochGrid(shape.period()), new ScratchArray(), longestStep);
        boolean holdsEdges = options.edges() == StreamOptions.Edges.HOLD;
        int decimate = resamples.isEmpty() && !shape.inputStamps() ? options.decimate() : 1;
        List<List<WindowStage>> windows = stages.chains();
        double period = shape.period();
        for (int i = 0; i <= resamples.size(); i++) {
            List<WindowStage> chain = i < windows.size() ? windows.get(i) : List.of();
            chains.add(new WindowChain.Plan(chain, period, centered(), holdsEdges, decimate));
            if (i < resamples.size()) {
                resamplers.add(new Resampler.Plan(resamples.get(i), period, holdsEdges));
                period = TimeRules.periodOf(resamples.get(i).toHz());
            }
        }
        outputPeriod = shape.inputStamps() ? 0 : period;
    }

    /** Hands each sample on as it is. */
    public static Rule identity() {
        return new Rule(Stages.at(1), StreamOptions.defaults());
    }

    /** This rule's stages and options, for a segment that was begun under a rule of another shape. */
    public Rule reshaped(StateLayout old) {
        return old.equals(shape) ? this : reshaped.computeIfAbsent(old, this::withShape);
    }

    private Rule withShape(StateLayout old) {
        List<Resample> resamples = new ArrayList<>();
        double rateHz = 1e9 / old.period();
        for (StateLayout.NewRate rate : old.rates()) {
            resamples.add(new Resample(rateHz, rate.toHz(), rate.attenuationDb()));
            rateHz = rate.toHz();
        }
        return new Rule(stages, options, time.stampUnit(), old, resamples);
    }

    public StageList stages() {
        return stages;
    }

    public StreamOptions options() {
        return options;
    }

    public StateLayout shape() {
        return shape;
    }

    public TimeRules time() {
        return time;
    }

    public boolean centered() {
        return RuleChecks.isCentered(stages, options);
    }

    /** Whether each output has the stamp of an input sample. */
    public boolean keepsStamps() {
        return shape.rates().isEmpty() && (shape.grid() == null || shape.inputStamps());
    }

    public double outputRateHz() {
        return stages.outputRateHz() / options.decimate();
    }

    /** From one of the output's positions to the next, before decimation; 0 if its stamps are uneven. */
    public double outputPeriod() {
        return outputPeriod;
    }

    /** By how much an output's stamp can be earlier than that of the first sample that it is made of. */
    public long leadNanos() {
        return shape.grid() == StreamOptions.Grid.MEAN && !shape.inputStamps() ? (long) (shape.period() / 2) : 0;
    }

    public Duration idleTimeout() {
        return options.idleTimeout()
                .orElseGet(() -> Collections.max(List.of(
                        LEAST_DEFAULT_IDLE_TIMEOUT,
                        Duration.ofNanos((long) (IDLE_PERIODS * time.period())),
                        options.maxFillDuration()
                                .orElse(Duration.ofNanos(time.isEven() ? 0 : (long) grid.longestStep())))));
    }

    /** The most state that a sensor needs while none of its records waits to be sorted. */
    public long stateBytes() {
        return FIXED_STATE_BYTES
                + stages.stages().stream().mapToLong(this::stateBytes).sum();
    }

    /** Each value has a stamp at worst, and in a chain a raw twin. */
    public long stateBytes(Stage stage) {
        return (stages.stages().size() == 1 ? 16 : 24) * stage.storedValues();
    }

    /** What is allowed in this pair, but probably not meant. */
    public List<String> warnings() {
        return RuleChecks.warnings(stages, options);
    }
}
