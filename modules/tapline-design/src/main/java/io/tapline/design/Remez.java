package io.tapline.design;

import io.tapline.design.RemezReference.Extremum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The Remez exchange algorithm. It repeatedly moves the reference points to the largest errors of the current
 * approximation, until all the error peaks are equally high.
 */
final class Remez {
    private static final int MAX_EXCHANGES = 400;
    private static final double CONVERGED = 1e-5;

    // Above level 1 the length is proven too short, and a rough level is enough to predict the next length.
    private static final double ROUGHLY_CONVERGED = 0.05;

    private static final int POINTS_PER_LOBE = 4;
    private static final int REFINEMENTS = 3;

    private final List<ToleranceBand> tolerances;
    private final double dcGain;
    private final int length;

    Remez(List<ToleranceBand> tolerances, double dcGain, int length) {
        this.tolerances = tolerances;
        this.dcGain = dcGain;
        this.length = length;
    }

    /** The best reference that was reached, which is the optimum unless rounding stopped the exchange. */
    RemezReference solve() {
        int count = length / 2 + 1;
        RemezReference reference = LejaPoints.reference(tolerances, dcGain, count);
        for (int exchange = 0; exchange < MAX_EXCHANGES; exchange++) {
            List<Extremum> peaks = peaks(reference);
            double level = reference.level();
            double worst = peaks.stream().mapToDouble(Extremum::level).max().orElseThrow();
            if (worst <= level * (1 + (level > 1 ? ROUGHLY_CONVERGED : CONVERGED))) {
                break;
            }
            RemezReference next = new RemezReference(dcGain, highest(alternating(peaks), count));
            // Without rounding, every exchange raises the level.
            if (!(next.level() > level * (1 - CONVERGED))) {
                break;
            }
            reference = next;
        }
        return reference;
    }

    /** The reference's own points and every peak of the error that is higher, in ascending order. */
    private List<Extremum> peaks(RemezReference reference) {
        List<Extremum> own = reference.extrema();
        List<Extremum> peaks = new ArrayList<>(own);
        for (ToleranceBand tolerance : tolerances) {
            double[] grid = grid(tolerance, own);
            double[] amplitudes =
                    Arrays.stream(grid).map(reference::amplitudeAt).toArray();
            for (ToleranceBand.Bound bound : List.of(tolerance.lower(), tolerance.upper())) {
                double[] levels = Arrays.stream(amplitudes).map(bound::levelOf).toArray();
                for (int i = 0; i < grid.length; i++) {
                    if (levels[i] >= levels[Math.max(i - 1, 0)]
                            && levels[i] >= levels[Math.min(i + 1, grid.length - 1)]) {
                        peaks.add(refined(reference, bound, grid, levels, i));
                    }
                }
            }
        }
        peaks.removeIf(peak ->
                !(peak.level() >= reference.level()) || BarycentricInterpolation.abscissa(peak.frequency()) == 1);
        peaks.sort(Comparator.comparingDouble(Extremum::frequency));
        return peaks;
    }

    /** Points spread between those of the reference, so that the grid is finest where the lobes are narrowest. */
    private double[] grid(ToleranceBand tolerance, List<Extremum> extrema) {
        DoubleStream inside = extrema.stream()
                .mapToDouble(Extremum::frequency)
                .filter(frequency -> frequency > tolerance.from() && frequency < tolerance.to());
        DoubleStream.Builder grid = DoubleStream.builder().add(tolerance.from());
        double from = tolerance.from();
        for (double to :
                DoubleStream.concat(inside, DoubleStream.of(tolerance.to())).toArray()) {
            boolean atEdge = from == tolerance.from() || to == tolerance.to();
            int steps = (int) Math.round(POINTS_PER_LOBE * Math.max(1, (to - from) * length)) * (atEdge ? 4 : 1);
            for (int i = steps - 1; i >= 0; i--) {
                grid.add(to - (to - from) * i / steps);
            }
            from = to;
        }
        return grid.build().toArray();
    }

    /** Climbs from a grid point to the top of its lobe by successive parabolas. */
    private static Extremum refined(
            RemezReference reference, ToleranceBand.Bound bound, double[] grid, double[] levels, int peak) {
        int before = Math.max(peak - 1, 0);
        int after = Math.min(peak + 1, grid.length - 1);
        Extremum left = new Extremum(grid[before], bound, levels[before]);
        Extremum top = new Extremum(grid[peak], bound, levels[peak]);
        Extremum right = new Extremum(grid[after], bound, levels[after]);
        for (int round = 0; round < REFINEMENTS; round++) {
            double frequency = vertex(left, top, right);
            Extremum probe = new Extremum(frequency, bound, bound.levelOf(reference.amplitudeAt(frequency)));
            boolean toTheLeft = frequency < top.frequency();
            if (probe.level() > top.level()) {
                left = toTheLeft ? left : top;
                right = toTheLeft ? top : right;
                top = probe;
            } else {
                left = toTheLeft ? probe : left;
                right = toTheLeft ? right : probe;
            }
        }
        return top;
    }

    /** The vertex of the parabola through three points, or their middle if they make none, as at a band's edge. */
    private static double vertex(Extremum left, Extremum top, Extremum right) {
        double toLeft = top.frequency() - left.frequency();
        double toRight = right.frequency() - top.frequency();
        double leftPull = toLeft * (top.level() - right.level());
        double rightPull = toRight * (top.level() - left.level());
        double vertex = top.frequency() + (toRight * rightPull - toLeft * leftPull) / (2 * (leftPull + rightPull));
        return Double.isFinite(vertex) ? vertex : (left.frequency() + right.frequency()) / 2;
    }

    /** Keeps the highest of each run of peaks on the same side. */
    private static List<Extremum> alternating(List<Extremum> peaks) {
        List<Extremum> kept = new ArrayList<>();
        for (Extremum peak : peaks) {
            int last = kept.size() - 1;
            if (last < 0 || kept.get(last).bound().isUpper() != peak.bound().isUpper()) {
                kept.add(peak);
            } else if (peak.level() > kept.get(last).level()) {
                kept.set(last, peak);
            }
        }
        return kept;
    }

    /** Drops the lowest peaks, singly at the ends and in pairs elsewhere, so that the rest still alternate. */
    private static List<Extremum> highest(List<Extremum> alternating, int count) {
        List<Extremum> peaks = new ArrayList<>(alternating);
        while (peaks.size() > count) {
            int last = peaks.size() - 1;
            int lowest = lower(peaks, 0, last);
            for (int i = 1; i < last && peaks.size() > count + 1; i++) {
                lowest = lower(peaks, lowest, i);
            }
            peaks.remove(lowest);
            if (lowest > 0 && lowest < last) {
                peaks.remove(lower(peaks, lowest - 1, lowest));
            }
        }
        return peaks;
    }

    private static int lower(List<Extremum> peaks, int first, int second) {
        return peaks.get(first).level() <= peaks.get(second).level() ? first : second;
    }
}
