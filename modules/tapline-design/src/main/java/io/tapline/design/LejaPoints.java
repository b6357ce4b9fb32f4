package io.tapline.design;

import io.tapline.design.RemezReference.Touch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The first reference of the Remez exchange. Evenly spread points give a level that drowns in rounding beyond a few
 * hundred taps. Leja points, each as far as can be from all before it, crowd toward the transitions and share
 * themselves among the bands much as the optimal ones do.
 */
final class LejaPoints {
    private static final int CANDIDATES_PER_POINT = 12;
    private static final int EXTRA_CANDIDATES = 64;

    private record Candidate(double frequency, ToleranceBand band) {}

    private LejaPoints() {}

    static RemezReference reference(List<ToleranceBand> corridors, double dcGain, int count) {
        List<ToleranceBand> bands =
                corridors.stream().filter(band -> !band.isTransition()).toList();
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
                .mapToDouble(point -> Barycentric.abscissa(point.frequency()))
                .toArray();
        double[] scores = candidates.stream()
                .mapToDouble(point -> 1 / point.band().ceiling().slope())
                .toArray();
        List<Candidate> chosen = new ArrayList<>();
        // The first candidate is 0 Hz, which every reference holds.
        int last = 0;
        while (chosen.size() < count) {
            double scale = 1 / scores[last];
            double lastX = x[last];
            // Every band gets one point first: with all points in bands of one kind, the level would be 0.
            ToleranceBand owed = chosen.size() + 1 < bands.size() ? bands.get(chosen.size() + 1) : null;
            double highest = 0;
            for (int i = 0; i < x.length; i++) {
                scores[i] *= scale * Math.abs(x[i] - lastX);
                if (scores[i] > highest
                        && (owed == null || owed.equals(candidates.get(i).band()))) {
                    highest = scores[i];
                    last = i;
                }
            }
            chosen.add(candidates.get(last));
        }
        chosen.sort(Comparator.comparingDouble(Candidate::frequency));
        return chosen;
    }

    private static List<Touch> alternating(List<Candidate> points, int firstCeiling) {
        List<Touch> touches = new ArrayList<>();
        for (Candidate point : points) {
            boolean ceiling = touches.size() % 2 == firstCeiling;
            touches.add(new Touch(
                    point.frequency(),
                    ceiling ? point.band().ceiling() : point.band().floor(),
                    0));
        }
        return touches;
    }
}
