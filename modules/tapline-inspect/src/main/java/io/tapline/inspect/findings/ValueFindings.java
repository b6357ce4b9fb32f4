package io.tapline.inspect.findings;

import io.tapline.recordings.clock.ClockEstimate.Kind;
import io.tapline.recordings.rows.CounterCheck;
import io.tapline.recordings.rows.SignCheck;
import io.tapline.recordings.rows.ValueCheck;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The disturbances and peculiarities in a sensor's values.
 *
 * @param excluded the sentinel values that need a {@code valid-range}; isolated ones are left to the despike stage
 * @param wrap the ends of the range if the values are an angle or signed, and otherwise empty
 * @param isSigned whether the values are signed numbers that were read as unsigned
 * @param isState whether the values are a few whole levels, such as those of a valve, with nothing between them
 * @param onChange whether the sensor seems to send only changes: it has few levels, and hardly ever repeats one
 * @param tones strongest first, including the hum
 * @param noiseFromHz the frequency above which there is only noise; NaN if there is no such band
 */
public record ValueFindings(
        SentinelValues sentinels,
        List<Double> excluded,
        List<String> wrap,
        boolean isSigned,
        boolean isState,
        boolean onChange,
        SpikeFindings spikes,
        List<Tone> tones,
        MainsHum hum,
        double noiseFromHz) {
    static final ValueFindings UNKNOWN = unmeasured(SentinelValues.NONE, false);

    private static final int MOST_STATES = 8;
    private static final int MOST_TONES = 12;
    private static final int LEAST_CHANGES = 30;

    static ValueFindings of(String sensor, ValidSamples all, ClockFindings clock) {
        List<String> signed = signedRangeOf(all.values());
        // Among signed numbers, 65535 is only -1.
        SentinelValues sentinels = signed.isEmpty() ? SentinelValues.of(all.values()) : SentinelValues.NONE;
        ValidSamples valid = all.only(i -> !sentinels.values().contains(all.values()[i]));
        if (signed.isEmpty() && areStates(valid.values())) {
            return unmeasured(sentinels, true);
        }
        List<String> wrap = signed.isEmpty() ? wrapOf(sensor, valid.values()) : signed;
        return measured(all, valid, sentinels, wrap, !signed.isEmpty(), clock);
    }

    /** {@code valid} is {@code all} without the sentinels. */
    private static ValueFindings measured(
            ValidSamples all,
            ValidSamples valid,
            SentinelValues sentinels,
            List<String> wrap,
            boolean isSigned,
            ClockFindings clock) {
        boolean mayBeSpikes = sentinels.count() > 0 && wrap.isEmpty() && clock.kind() != Kind.UNEVEN;
        SpikeFindings withSentinels = mayBeSpikes ? SpikeFindings.of(all) : SpikeFindings.NONE;
        boolean areSpikes = mayBeSpikes
                && withSentinels.at().stream()
                                .filter(i -> sentinels.values().contains(all.values()[i]))
                                .count()
                        == sentinels.count();
        ValidSamples samples = areSpikes ? all : wrap.isEmpty() ? valid : valid.unwrapped(turnOf(wrap));
        SpikeFindings spikes = areSpikes ? withSentinels : SpikeFindings.of(samples);
        MedianSpectrum spectrum = MedianSpectrum.of(
                samples.only(i -> !spikes.at().get(i)).evenlySpaced(MedianSpectrum.MOST_SAMPLES), clock.rateHz());
        List<Tone> tones = spectrum.tones();
        MainsHum hum = MainsHum.of(tones, spectrum.binHz());
        return new ValueFindings(
                sentinels,
                // A sensor that sends nothing else is left as it is, rather than rejected whole.
                areSpikes || valid.values().length == 0 ? List.of() : sentinels.values(),
                wrap,
                isSigned,
                false,
                clock.kind() == Kind.UNEVEN && changesEachTime(valid.values()),
                spikes,
                IntStream.range(0, tones.size())
                        .filter(i -> i < MOST_TONES || hum.lines().contains(tones.get(i)))
                        .mapToObj(tones::get)
                        .toList(),
                hum,
                spectrum.noiseFromHz(hum.lines()));
    }

    /** For values in which neither a spike nor a tone means anything. */
    private static ValueFindings unmeasured(SentinelValues sentinels, boolean isState) {
        return new ValueFindings(
                sentinels,
                sentinels.values(),
                List.of(),
                false,
                isState,
                false,
                SpikeFindings.NONE,
                List.of(),
                MainsHum.NONE,
                Double.NaN);
    }

    private static boolean areStates(double[] values) {
        return values.length > 0
                && Arrays.stream(values).allMatch(value -> value == Math.rint(value))
                && Arrays.stream(values).distinct().limit(MOST_STATES + 1).count() <= MOST_STATES;
    }

    private static List<String> signedRangeOf(double[] values) {
        SignCheck check = new SignCheck();
        CounterCheck total = new CounterCheck();
        for (double value : values) {
            check.add(value, 0);
            total.add(value, 0);
        }
        // A total that rolls over leaps in the same way, but has no sign.
        return check.wrap()
                .filter(ends -> !total.isCounter())
                .map(ends -> List.of(ends.split(",", -1)))
                .orElse(List.of());
    }

    private static List<String> wrapOf(String sensor, double[] values) {
        ValueCheck check = new ValueCheck(sensor, 0);
        Arrays.stream(values).forEach(value -> check.add(value, 0));
        return check.wrap()
                .map(ends -> List.of(ends.split(",", -1)))
                .filter(ends -> values.length >= LEAST_CHANGES && leapsAreSteps(values, turnOf(ends)))
                .orElse(List.of());
    }

    private static double turnOf(List<String> ends) {
        return Double.parseDouble(ends.get(1)) - Double.parseDouble(ends.get(0));
    }

    /**
     * Whether the large jumps become ordinary steps when taken the short way round. That holds for an angle, but not
     * for a switch or a spike.
     */
    private static boolean leapsAreSteps(double[] values, double turn) {
        double[] steps = IntStream.range(1, values.length)
                .mapToDouble(i -> Math.abs(values[i] - values[i - 1]))
                .toArray();
        DoubleStream leaps =
                Arrays.stream(steps).filter(step -> step > turn / 2).map(step -> turn - step);
        DoubleStream others = Arrays.stream(steps).filter(step -> step > 0 && step <= turn / 2);
        return OrderStatistics.quantile(leaps.toArray(), 0.5) <= 3 * OrderStatistics.quantile(others.toArray(), 0.9);
    }

    private static boolean changesEachTime(double[] values) {
        return values.length >= LEAST_CHANGES
                && IntStream.range(1, values.length)
                                .filter(i -> values[i] == values[i - 1])
                                .count()
                        <= values.length / 100
                && Arrays.stream(values).distinct().limit(LEAST_CHANGES + 1).count()
                        <= Math.min(LEAST_CHANGES, values.length / 10);
    }
}
