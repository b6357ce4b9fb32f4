package io.tapline.inspect;

import io.tapline.inspect.conditions.Conditions;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.proposal.ProposedRule;
import io.tapline.inspect.sample.SampledSensor;
import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Sensors whose truth is known. */
final class Signals {
    private Signals() {}

    static double[] of(int count, double rateHz, DoubleUnaryOperator atSecond) {
        return IntStream.range(0, count)
                .mapToDouble(n -> atSecond.applyAsDouble(n / rateHz))
                .toArray();
    }

    static double sine(double hz, double second) {
        return Math.sin(2 * Math.PI * hz * second);
    }

    static long[] stamps(int count, double rateHz) {
        return IntStream.range(0, count)
                .mapToLong(n -> Math.round(n * 1e9 / rateHz))
                .toArray();
    }

    static SensorFindings findings(double rateHz, double[] values) {
        return findings("a", stamps(values.length, rateHz), values);
    }

    static SensorFindings findings(String name, long[] stamps, double[] values) {
        return findings(name, stamps, values, OptionalDouble.empty());
    }

    static List<ProposedRule> proposals(List<SensorFindings> sensors) {
        return ProposedRule.of(sensors, Conditions.of(sensors));
    }

    static SensorFindings findings(String name, long[] stamps, double[] values, OptionalDouble givenRateHz) {
        RecordBatch<Origin> records = new RecordBatch<>();
        IntStream.range(0, values.length).forEach(n -> records.add(stamps[n], values[n], null));
        return SensorFindings.of(new SampledSensor(name, records), givenRateHz);
    }
}
