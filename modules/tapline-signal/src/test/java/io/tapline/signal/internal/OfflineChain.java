package io.tapline.signal.internal;

import io.tapline.design.BandType;
import io.tapline.design.FirFilter;
import io.tapline.design.IirFilter;
import io.tapline.design.internal.HilbertFilter;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import io.tapline.signal.StreamOptions.Align;
import io.tapline.signal.StreamOptions.Edges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A random chain of stages, and what it does to a whole segment by the stages' definitions. */
final class OfflineChain {
    record Point(double value, boolean edge, boolean filled) {}

    /** {@code known} is the window cut short at the segment's ends. */
    private record Window(double[] values, double[] known, double own) {}

    private record Definition(int length, boolean replaces, ToDoubleFunction<Window> result) {}

    private final List<BiFunction<List<Point>, StreamOptions, List<Point>>> definitions = new ArrayList<>();
    private final Random random;
    Stages stages = Stages.at(1000);

    OfflineChain(Random random, int count, int longestHalf) {
        this.random = random;
        for (int i = 0; i < count; i++) {
            // Despiking comes first, where no rounding can turn a tie.
            add(
                    count == 1 && random.nextBoolean() ? 0 : random.nextInt(i == 0 ? 7 : 5),
                    1 + 2 * random.nextInt(longestHalf));
        }
    }

    private void add(int kind, int length) {
        switch (kind) {
            case 0 -> {
                double[] taps = symmetricTaps(length);
                define(stages.filter(FirFilter.of(1000, taps)), length, window -> dot(taps, window.values()));
            }
            case 1 -> define(stages.median(length), length, window -> median(window.values()));
            case 2 ->
                define(
                        stages.average(length),
                        length,
                        window -> Arrays.stream(window.values()).sum() / length);
            case 3 ->
                define(stages.rms(length), length, window -> Math.sqrt(dot(window.values(), window.values()) / length));
            case 4 -> {
                double[] taps = HilbertFilter.design(1000, 150, 30).taps();
                define(
                        stages.envelope(150, 30),
                        taps.length,
                        window -> Math.hypot(dot(taps, window.values()), window.values()[taps.length / 2]));
            }
            default -> {
                double threshold = random.nextInt(4);
                double least = random.nextInt(2) * 0.5;
                stages = stages.despike(length, threshold, least);
                define(new Definition(length, true, window -> hampel(window, threshold, least)));
            }
        }
    }

    private void define(Stages longer, int length, ToDoubleFunction<Window> result) {
        stages = longer;
        define(new Definition(length, false, result));
    }

    private void define(Definition definition) {
        definitions.add((input, options) -> IntStream.range(0, input.size())
                .mapToObj(n -> output(definition, input, n, options))
                .toList());
    }

    /** Adds a stage that keeps no window, and often a window stage behind it. */
    OfflineChain withStep() {
        switch (random.nextInt(3)) {
            case 0 -> define(stages.scale(-0.5, 2), 1, window -> 2 - 0.5 * window.own());
            case 1 -> {
                int lag = 1 + random.nextInt(4);
                double kept = lag / (1.0 + lag);
                long memory = (long) Math.floor(Math.log(0.001) / Math.log(kept)) + 1;
                defineRecursive(stages.smooth(lag), new double[] {1 - kept, 0, 0, 1, -kept, 0}, memory, memory - 1);
            }
            default -> {
                BandType band = random.nextBoolean() ? BandType.LOWPASS : BandType.HIGHPASS;
                IirFilter filter = IirFilter.butterworth(1000, band, 2, 60 + random.nextInt(200));
                long settling = filter.settlingSamples();
                defineRecursive(stages.filter(filter), filter.sections()[0], settling, settling);
            }
        }
        if (random.nextBoolean()) {
            add(random.nextInt(4), 1 + 2 * random.nextInt(6));
        }
        return this;
    }

    /** The difference equation of one section. A start flags {@code atStart} outputs, and a flag reaches further ones. */
    private void defineRecursive(Stages longer, double[] sos, long atStart, long reach) {
        stages = longer;
        definitions.add((input, options) -> {
            double first = options.edges() == Edges.ZERO || input.isEmpty()
                    ? 0
                    : input.get(0).value();
            double steady = first * (sos[0] + sos[1] + sos[2]) / (1 + sos[4] + sos[5]);
            List<Point> output = new ArrayList<>();
            for (int n = 0; n < input.size(); n++) {
                double sum = sos[0] * input.get(n).value();
                for (int k = 1; k <= 2; k++) {
                    sum += sos[k] * (n < k ? first : input.get(n - k).value());
                    sum -= sos[3 + k] * (n < k ? steady : output.get(n - k).value());
                }
                List<Point> felt = input.subList((int) Math.max(0, n - reach), n + 1);
                output.add(new Point(
                        sum,
                        n < atStart || felt.stream().anyMatch(Point::edge),
                        felt.stream().anyMatch(Point::filled)));
            }
            return output;
        });
    }

    private double[] symmetricTaps(int length) {
        double[] taps = new double[length];
        for (int i = 0; i <= length / 2; i++) {
            taps[i] = random.nextGaussian() / Math.sqrt(length);
            taps[length - 1 - i] = taps[i];
        }
        return taps;
    }

    private static double dot(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .mapToDouble(k -> one[k] * other[k])
                .sum();
    }

    static double median(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    private static double hampel(Window window, double threshold, double least) {
        double middle = median(window.known());
        double spread = median(
                Arrays.stream(window.known()).map(x -> Math.abs(x - middle)).toArray());
        return Math.abs(window.own() - middle) > Math.max(threshold * 1.4826 * spread, least) ? middle : window.own();
    }

    List<Point> apply(List<Point> segment, StreamOptions options) {
        List<Point> signal = segment;
        for (var definition : definitions) {
            signal = definition.apply(signal, options);
        }
        return signal;
    }

    private static Point output(Definition definition, List<Point> input, int n, StreamOptions options) {
        int ahead = options.align().orElse(Align.CENTERED) == Align.CENTERED ? definition.length() / 2 : 0;
        int first = n + ahead + 1 - definition.length();
        List<Point> known = input.subList(Math.max(0, first), Math.min(input.size(), n + ahead + 1));
        double[] values = new double[definition.length()];
        for (int k = 0; k < values.length; k++) {
            int at = Math.max(0, Math.min(input.size() - 1, first + k));
            values[k] = at != first + k && options.edges() == Edges.ZERO
                    ? 0
                    : input.get(at).value();
        }
        double own = input.get(n).value();
        double value = definition
                .result()
                .applyAsDouble(new Window(
                        values, known.stream().mapToDouble(Point::value).toArray(), own));
        return new Point(
                value,
                known.size() < values.length || known.stream().anyMatch(Point::edge),
                (definition.replaces() && value != own) || known.stream().anyMatch(Point::filled));
    }
}
