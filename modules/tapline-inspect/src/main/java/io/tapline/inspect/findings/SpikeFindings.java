package io.tapline.inspect.findings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sensor's spikes: runs of up to three samples that jump far from the running median and straight back. A step does
 * not count, because the median follows it. A heartbeat or a knock does not count, because it rises over several
 * samples. Where such gradual peaks are common, abrupt ones of a similar height are taken for more of them, sampled
 * only at the top.
 *
 * @param at the indexes of the samples that are spikes
 * @param least the smallest spike's distance from the running median
 * @param ordinary the greatest such distance below {@code least} that belongs to the signal itself
 * @param widest the most sample periods from the sample before a spike to the one after
 * @param causal what despiking without a rate would do to the other samples
 */
public record SpikeFindings(BitSet at, double least, double ordinary, double widest, CausalDespike causal) {
    static final SpikeFindings NONE =
            new SpikeFindings(new BitSet(), Double.POSITIVE_INFINITY, 0, 0, new CausalDespike(0, 0));

    /** This is half of the despike stage's default window, and so the longest run that it removes. */
    private static final int REACH = 3;

    private static final int LEAST_SAMPLES = 30;
    private static final int SURROUNDINGS = 12;

    /**
     * The least height of a spike, in standard deviations. Gaussian noise reaches it less than once in 10^12 samples.
     */
    private static final double THRESHOLD = 8;

    /** The median difference between successive samples of Gaussian noise, in standard deviations. */
    private static final double MEDIAN_STEP = 0.954;

    /** Removing a peak of the signal counts as this many times worse than leaving a spike. */
    private static final int COST_OF_HARM = 3;

    private record Excursion(int from, int to, double height, boolean isAbrupt) {}

    public int count() {
        return at.cardinality();
    }

    static SpikeFindings of(ValidSamples samples) {
        double[] x = samples.values();
        if (x.length < LEAST_SAMPLES) {
            return new SpikeFindings(NONE.at, NONE.least, 0, 0, CausalDespike.of(x, NONE.at, NONE.least));
        }
        double[] steps = IntStream.range(1, x.length)
                .mapToDouble(i -> Math.abs(x[i] - x[i - 1]))
                .toArray();
        // Steps of 0 are left out. Otherwise each change in a coarse sensor's last digit would be a spike.
        double noise = OrderStatistics.quantile(
                        Arrays.stream(steps).filter(step -> step > 0).toArray(), 0.5)
                / MEDIAN_STEP;
        double[] offsets = IntStream.range(0, x.length)
                .mapToDouble(i -> Math.abs(x[i] - OrderStatistics.quantile(x, i - REACH, i + REACH + 1, 0.5)))
                .toArray();
        List<Excursion> all = excursions(offsets, steps, THRESHOLD * noise);
        List<Excursion> spikes = select(all);
        BitSet at = new BitSet();
        spikes.forEach(spike -> at.set(spike.from, spike.to));
        double least = at.stream().mapToDouble(i -> offsets[i]).min().orElse(Double.POSITIVE_INFINITY);
        BitSet notClean = new BitSet();
        all.stream().filter(Excursion::isAbrupt).forEach(one -> notClean.set(one.from, one.to));
        // A jump at either end of the sample may be a spike or a step. Neither is ordinary variation of the signal.
        IntStream.concat(IntStream.range(0, REACH), IntStream.range(x.length - REACH, x.length))
                .filter(i -> offsets[i] > THRESHOLD * noise)
                .forEach(notClean::set);
        notClean.stream().forEach(i -> offsets[i] = 0);
        double[] positions = samples.positions();
        return new SpikeFindings(
                at,
                least,
                Arrays.stream(offsets).filter(offset -> offset < least).max().orElse(0),
                spikes.stream()
                        .mapToDouble(spike -> positions[spike.to] - positions[spike.from - 1])
                        .max()
                        .orElse(0),
                CausalDespike.of(x, notClean, least));
    }

    /**
     * Finds the excursions above half the threshold. The low ones show whether the high ones are just the largest of
     * the signal's own peaks.
     */
    private static List<Excursion> excursions(double[] offsets, double[] steps, double threshold) {
        List<Excursion> all = new ArrayList<>();
        for (int from = 0, to = 0; from < offsets.length; from = ++to) {
            double height = 0;
            for (; to < offsets.length && offsets[to] > threshold / 2; to++) {
                height = Math.max(height, offsets[to]);
            }
            // At either end of the sample, a spike cannot be told from a step.
            if (to > from && height < Double.POSITIVE_INFINITY && from > 0 && to < offsets.length) {
                // Noise beside a spike is no part of it.
                double least = Math.min(threshold, height / 3);
                int[] core = IntStream.range(from, to)
                        .filter(i -> offsets[i] > least)
                        .toArray();
                int start = core[0];
                int end = core[core.length - 1] + 1;
                all.add(new Excursion(
                        start, end, height, height > threshold && isAbrupt(start, end, height, offsets, steps)));
            }
        }
        return all;
    }

    /**
     * Whether the excursion gains most of its height in one step and loses it in one, while the samples around it are
     * calm.
     */
    private static boolean isAbrupt(int from, int to, double height, double[] offsets, double[] steps) {
        return to - from <= REACH
                && Math.min(steps[from - 1], steps[to - 1]) > 0.6 * height
                && Math.max(offsets[from - 1], offsets[to]) < height / 3
                && OrderStatistics.quantile(steps, from - SURROUNDINGS, to + SURROUNDINGS, 0.6) < height / 4;
    }

    /** Returns the abrupt excursions above the height that best separates them from the signal's own peaks. */
    private static List<Excursion> select(List<Excursion> all) {
        all.sort(Comparator.comparingDouble(excursion -> -excursion.height));
        List<Excursion> abrupt = all.stream().filter(Excursion::isAbrupt).toList();
        List<Excursion> own = all.stream().filter(one -> !one.isAbrupt).toList();
        int best = 0;
        int bestGain = 0;
        int rivals = 0;
        for (int taken = 1; taken <= abrupt.size(); taken++) {
            while (rivals < own.size() && own.get(rivals).height > abrupt.get(taken - 1).height / 2) {
                rivals++;
            }
            if (taken - COST_OF_HARM * rivals > bestGain) {
                bestGain = taken - COST_OF_HARM * rivals;
                best = taken;
            }
        }
        return abrupt.subList(0, best);
    }
}
