package io.tapline.design;

import io.tapline.design.RemezReference.Extremum;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Chooses the initial reference points for the Remez exchange. Beyond a few hundred taps, evenly spaced points give an
 * error level that is lost in rounding. Leja points, each as far as possible from all earlier ones, cluster near the
 * transitions and are divided among the bands much as the optimal points are.
 */
final class LejaPoints {
    private static final int CANDIDATES_PER_POINT = 12;
    private static final int EXTRA_CANDIDATES = 64;

    private record Candidate(double frequency, ToleranceBand band) {}

    private LejaPoints() {}

    static RemezReference reference(List<ToleranceBand> tolerances, double dcGain, int count) {
        List<ToleranceBand> bands =
                tolerances.stream().filter(band -> !band.isTransition()).toList();
        List<Candidate> chosen = choose(bands, candidates(bands, count), count);
        RemezReference reference = new RemezReference(dcGain, alternating(chosen, 0));
        return reference.level() >= 0 ? reference : new RemezReference(dcGain, alternating(chosen, 1));
    }

    private static List<Candidate> candidates(List<ToleranceBand> bands, int count) {
        double covered =
                bands.stream().mapToDouble(band -> band.to() - band.from()).sum();
        List<Candidate> candidates = new ArrayList<>();
        for (ToleranceBand band : bands) {
            double width = band.to() - band.from();
            int steps = EXTRA_CANDIDATES + (int) (CANDIDATES_PER_POINT * count * width / covered);
            for (int i = 0; i <= steps; i++) {
                double share = (1 - Math.cos(Math.PI * i / steps)) / 2;
                candidates.add(new Candidate(Math.min(band.from() + width * share, band.to()), band));
            }
        }
        return candidates;
    }

    /** Picks each next point where the product of its distances to those before, over its tolerance, is highest. */
    private static List<Candidate> choose(List<ToleranceBand> bands, List<Candidate> candidates, int count) {
        double[] x = candidates.stream()
                .mapToDouble(point -> BarycentricInterpolation.abscissa(point.frequency()))
                .toArray();
        double[] scores = candidates.stream()
                .mapToDouble(point -> 1 / point.band().upper().slope())
                .toArray();
        List<Candidate> chosen = new ArrayList<>();
        // The first candidate is 0 Hz, which is part of every reference.
        int last = 0;
        while (chosen.size() < count) {
            double scale = 1 / scores[last];
            double lastX = x[last];
            // Every band gets one point first: with all points in bands of one kind, the level would be 0.
            ToleranceBand requiredBand = chosen.size() + 1 < bands.size() ? bands.get(chosen.size() + 1) : null;
            double highest = 0;
            for (int i = 0; i < x.length; i++) {
                scores[i] *= scale * Math.abs(x[i] - lastX);
                if (scores[i] > highest
                        && (requiredBand == null
                                || requiredBand.equals(candidates.get(i).band()))) {
                    highest = scores[i];
                    last = i;
                }
            }
            chosen.add(candidates.get(last));
        }
        chosen.sort(Comparator.comparingDouble(Candidate::frequency));
        return chosen;
    }

    private static List<Extremum> alternating(List<Candidate> points, int firstUpper) {
        List<Extremum> extrema = new ArrayList<>();
        for (Candidate point : points) {
            boolean upper = extrema.size() % 2 == firstUpper;
            extrema.add(new Extremum(
                    point.frequency(),
                    upper ? point.band().upper() : point.band().lower(),
                    0));
        }
        return extrema;
    }
}
