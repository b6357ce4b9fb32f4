package io.tapline.signal.internal.rules;

import io.tapline.design.FirFilter;
import io.tapline.design.internal.ParameterException;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.internal.output.OutputBatcher;
import io.tapline.signal.internal.spacing.GridSpacing;
import io.tapline.signal.internal.stages.AngleRange;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.stages.WindowStage;
import io.tapline.signal.internal.steps.ScratchArray;
import io.tapline.signal.internal.time.EpochGrid;
import io.tapline.signal.internal.time.TimeRules;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sensor's stages and stream options, with everything that follows from them. All sensors of a rule share its prepared
 * kernels and work arrays, so a rule belongs to one thread.
 */
public final class Rule {
    private static final Duration LEAST_DEFAULT_IDLE_TIMEOUT = Duration.ofMinutes(5);
    private static final Duration IDLE_TIMEOUT_WITHOUT_RATE = Duration.ofDays(1);
    private static final int IDLE_PERIODS = 20;
    private static final int FIXED_STATE_BYTES = 640;

    private final StageList stages;
    private final StreamOptions options;
    private final StateLayout layout;
    private final TimeRules time;
    private final StagePlan plan;
    private final @Nullable AngleRange outputAngle;
    private final List<Duration> timeouts;
    private final Map<StateLayout, Rule> forOtherLayouts = new HashMap<>();

    public final GridSpacing.Shared grid;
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
        this(StagesHandle.listOf(stages), options, stampUnit, null);
        RuleChecks.check(this.stages, options);
    }

    private Rule(StageList stages, StreamOptions options, TimeUnit stampUnit, @Nullable StateLayout stored) {
        this.stages = stages;
        this.options = options;
        layout = stored == null ? StateLayout.of(stages, options) : stored;
        time = new TimeRules(layout.period(), layout.period() > 0 && layout.grid() == null, options, stampUnit);
        // Two segments must never share a point's samples.
        double longestStep =
                Math.max(time.longestFilledStep(), layout.grid() == StreamOptions.Grid.MEAN ? layout.period() : 0);
        grid = new GridSpacing.Shared(new EpochGrid(layout.period()), new ScratchArray(), longestStep);
        boolean holdsEdges = options.edges() == StreamOptions.Edges.HOLD;
        int decimate = layout.inputStamps() ? 1 : options.decimate();
        FusedStages groups = FusedStages.of(stages, options);
        List<StepStage> running = stored == null
                ? groups.running(centered(), decimate)
                : groups.runningAs(stored.steps(), stored.period(), centered(), decimate);
        plan = new StagePlan(running, layout.period(), holdsEdges, decimate);
        timeouts = Stream.concat(
                        Stream.of(idleTimeout()), stages.allStages().flatMap(stage -> stage.silenceTimeout().stream()))
                .distinct()
                .sorted()
                .toList();
        outputAngle = layout.wraps()
                ? stages.angleAfter(new AngleRange(layout.wrapLow(), layout.wrapHigh()))
                        .orElse(null)
                : null;
    }

    /** Hands each sample on as it is. */
    public static Rule identity() {
        return new Rule(Stages.at(1), StreamOptions.defaults());
    }

    /** This rule's stages and options, for a segment that was begun under a rule of another layout. */
    public Rule withLayout(StateLayout old) {
        return old.equals(layout)
                ? this
                : forOtherLayouts.computeIfAbsent(old, stored -> new Rule(stages, options, time.stampUnit(), stored));
    }

    /** The stages that run as steps of their own. */
    public List<StepStage> steps() {
        return FusedStages.of(stages, options).steps();
    }

    public StagePlan plan() {
        return plan;
    }

    public StageList stages() {
        return stages;
    }

    public StreamOptions options() {
        return options;
    }

    public StateLayout layout() {
        return layout;
    }

    public TimeRules time() {
        return time;
    }

    public boolean centered() {
        return RuleChecks.isCentered(stages, options);
    }

    /** Whether one of the rule's {@link StageList#wholeChains} is centered. Each output decides that for itself. */
    public boolean centers(StageList wholeChain) {
        return RuleChecks.isCentered(wholeChain, options);
    }

    /** The range that the output is wrapped into, if it is an angle. */
    public Optional<AngleRange> outputAngle() {
        return Optional.ofNullable(outputAngle);
    }

    /** How many later samples an output waits for, in a rule that {@link #keepsStamps}. */
    public double samplesAhead() {
        Stream<WindowStage> windows =
                FusedStages.of(stages, options).windows().stream().flatMap(List::stream);
        return centered() ? windows.mapToDouble(Stage::delaySamples).sum() : 0;
    }

    /** Whether each output has the stamp of an input sample. */
    public boolean keepsStamps() {
        return stages.keepsStamps() && (layout.grid() == null || layout.inputStamps());
    }

    public double outputRateHz() {
        return stages.outputRateHz() / options.decimate();
    }

    /** From one of the output's positions to the next, before decimation; 0 if its stamps are uneven. */
    public double outputPeriod() {
        return layout.inputStamps() ? 0 : plan.outputPeriod();
    }

    /** By how much an output's stamp can be earlier than that of the first sample that it is made of. */
    public long leadNanos() {
        return layout.grid() == StreamOptions.Grid.MEAN && !layout.inputStamps() ? (long) (layout.period() / 2) : 0;
    }

    public Duration idleTimeout() {
        return options.idleTimeout()
                .orElseGet(() -> Collections.max(List.of(
                        time.hasRate() ? LEAST_DEFAULT_IDLE_TIMEOUT : IDLE_TIMEOUT_WITHOUT_RATE,
                        Duration.ofNanos((long) (IDLE_PERIODS * time.period())),
                        options.maxFillDuration()
                                .orElse(Duration.ofNanos(layout.grid() == null ? 0 : (long) grid.longestStep())))));
    }

    /** The silences after which a sensor has something to do, in ascending order: its idle-timeout, and its alarms. */
    public List<Duration> timeouts() {
        return timeouts;
    }

    /** The most state that a sensor needs while none of its records waits to be sorted. */
    public long stateBytes() {
        return FIXED_STATE_BYTES
                + stages.allStages().mapToLong(this::stateBytes).sum();
    }

    /** Each value has a stamp at worst, and in a chain a raw twin. */
    public long stateBytes(Stage stage) {
        return (stages.allStages().count() == 1 ? 16 : 24) * stage.storedValues();
    }

    /** What is allowed in this pair, but probably not meant. */
    public List<String> warnings() {
        return RuleChecks.warnings(stages, options);
    }
}
