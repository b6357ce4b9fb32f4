package io.tapline.benchmarks.trials;

import io.tapline.design.BandType;
import io.tapline.design.FilterSpec;
import io.tapline.design.IirFilter;
import io.tapline.signal.Reject;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.Summary;
import io.tapline.signal.internal.SensorStream;
import io.tapline.signal.internal.health.SampleCounts;
import io.tapline.signal.internal.order.RecordBatch;
import io.tapline.signal.internal.output.OutputBatch;
import io.tapline.signal.internal.rules.Rule;
import java.time.Duration;
import java.util.EnumSet;

/** One sensor's blocks through all of its steps, with one stage and no Flink. */
final class StageTrial implements SensorStream.Listener {
    private static final double VIBRATION_HZ = 25_600;

    private static final double FEATURES_HZ = 12_800;
    private static final Summary EACH_SECOND = Summary.every(Duration.ofSeconds(1));

    private StageTrial() {}

    /** For a name such as {@code median/7}, {@code resample/100-128}, {@code butterworth/4} or {@code envelope}. */
    static Trial of(String name) {
        String[] parts = name.split("[/-]", -1);
        Stages stages =
                switch (parts[0]) {
                    case "median" -> Stages.at(VIBRATION_HZ).median(Integer.parseInt(parts[1]));
                    case "resample" -> Stages.at(Double.parseDouble(parts[1])).resample(Double.parseDouble(parts[2]));
                    case "butterworth" ->
                        Stages.of(IirFilter.butterworth(
                                VIBRATION_HZ, BandType.LOWPASS, Integer.parseInt(parts[1]), 1000));
                    case "summary" ->
                        Stages.at(FEATURES_HZ)
                                .summary(EACH_SECOND.take(EnumSet.complementOf(EnumSet.of(Summary.Figure.FREQUENCY))
                                        .toArray(Summary.Figure[]::new)));
                    case "features" -> features();
                    default -> Stages.at(VIBRATION_HZ).envelope(1500);
                };
        Rule rule = new Rule(stages, StreamOptions.defaults());
        SensorStream stream = new SensorStream("sensor", rule, new SampleCounts(), new StageTrial());
        double[] block = ArrayTrials.noise(TrialMain.KERNEL_SAMPLES);
        long[] sent = {0};
        return ArrayTrials.timed(
                block.length,
                () -> stream.add(RecordBatch.of(rule.time().stamp(0, sent[0]++ * block.length), block, null)));
    }

    /** The standard job for a machine's vibration: its velocity, its shocks and its envelope. */
    private static Stages features() {
        FilterSpec band = FilterSpec.bandPass(FEATURES_HZ)
                .stopTo(1500)
                .passFrom(2000)
                .passTo(4000)
                .stopFrom(4500);
        Summary shock =
                EACH_SECOND.take(Summary.Figure.PEAK, Summary.Figure.CREST).band("gear", 200, 1000);
        return Stages.at(FEATURES_HZ)
                .output("velocity", chain -> chain.integrate(10, 1000)
                        .scale(9806.65, 0)
                        .summary(EACH_SECOND.take(Summary.Figure.RMS)))
                .output("shock", chain -> chain.summary(shock))
                .output(
                        "envelope",
                        chain -> chain.filter(band.design()).envelope(1500).resample(1000));
    }

    /** Despike, band-pass, envelope and resample: a bearing's chain for 25.6 kHz, scaled to any rate. */
    static Stages bearing(double rateHz) {
        double unit = rateHz / VIBRATION_HZ;
        FilterSpec band = FilterSpec.bandPass(rateHz)
                .stopTo(1500 * unit)
                .passFrom(2000 * unit)
                .passTo(4000 * unit)
                .stopFrom(4500 * unit);
        return Stages.at(rateHz)
                .despike()
                .filter(band.design())
                .envelope(1500 * unit)
                .resample(1000 * unit);
    }

    @Override
    public void filtered(OutputBatch outputs) {
        ArrayTrials.consumed = outputs.values()[0];
    }

    @Override
    public void rejected(Reject reject) {
        throw new IllegalStateException("rejected: " + reject);
    }

    @Override
    public void warn(String warning) {
        throw new IllegalStateException(warning);
    }
}
