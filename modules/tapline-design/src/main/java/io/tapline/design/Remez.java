package io.tapline.design;

import io.tapline.design.RemezReference.Touch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/** The Remez exchange: moves a reference to the worst errors of its own amplitude until none is worse than the rest. */
final class Remez {
    private static final int MAX_EXCHANGES = 400;
    private static final double CONVERGED = 1e-5;

    // Above level 1 the length is proven too short, and a rough level is enough to predict the next length.
    private static final double ROUGHLY_CONVERGED = 0.05;

    private static final int POINTS_PER_LOBE = 4;
    private static final int REFINEMENTS = 3;

    private final List<ToleranceBand> corridors;
    private final double dcGain;
    private final int length;

    Remez(List<ToleranceBand> corridors, double dcGain, int length) {
        this.corridors = corridors;
        this.dcGain = dcGain;
        this.length = length;
    }

    /** The best reference that was reached, which is the optimum unless rounding stopped the exchange. */
    RemezReference solve() {
        int count = length / 2 + 1;
        RemezReference reference = LejaPoints.reference(corridors, dcGain, count);
        for (int exchange = 0; exchange < MAX_EXCHANGES; exchange++) {
            List<Touch> peaks = peaks(reference);
            double level = reference.level();
            double worst = peaks.stream().mapToDouble(Touch::level).max().orElseThrow();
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
    private List<Touch> peaks(RemezReference reference) {
        List<Touch> own = reference.touches();
        List<Touch> peaks = new ArrayList<>(own);
        for (ToleranceBand corridor : corridors) {
            double[] grid = grid(corridor, own);
            double[] amplitudes =
                    Arrays.stream(grid).map(reference::amplitudeAt).toArray();
            for (ToleranceBand.Wall wall : List.of(corridor.floor(), corridor.ceiling())) {
                double[] levels = Arrays.stream(amplitudes).map(wall::levelOf).toArray();
                for (int i = 0; i < grid.length; i++) {
                    if (levels[i] >= levels[Math.max(i - 1, 0)]
                            && levels[i] >= levels[Math.min(i + 1, grid.length - 1)]) {
                        peaks.add(refined(reference, wall, grid, levels, i));
                    }
                }
            }
        }
        peaks.removeIf(peak -> !(peak.level() >= reference.level()) || Barycentric.abscissa(peak.frequency()) == 1);
        peaks.sort(Comparator.comparingDouble(Touch::frequency));
        return peaks;
    }

    /** Points spread between those of the reference, so that the grid is finest where the lobes are narrowest. */
    private double[] grid(ToleranceBand corridor, List<Touch> touches) {
        DoubleStream inside = touches.stream()
                .mapToDouble(Touch::frequency)
                .filter(frequency -> frequency > corridor.from() && frequency < corridor.to());
        DoubleStream.Builder grid = DoubleStream.builder().add(corridor.from());
        double from = corridor.from();
        for (double to :
                DoubleStream.concat(inside, DoubleStream.of(corridor.to())).toArray()) {
            boolean atEdge = from == corridor.from() || to == corridor.to();
            int steps = (int) Math.round(POINTS_PER_LOBE * Math.max(1, (to - from) * length)) * (atEdge ? 4 : 1);
            for (int i = steps - 1; i >= 0; i--) {
                grid.add(to - (to - from) * i / steps);
            }
            from = to;
        }
        return grid.build().toArray();
    }

    /** Climbs from a grid point to the top of its lobe by successive parabolas. */
    private static Touch refined(
            RemezReference reference, ToleranceBand.Wall wall, double[] grid, double[] levels, int peak) {
        int before = Math.max(peak - 1, 0);
        int after = Math.min(peak + 1, grid.length - 1);
        Touch left = new Touch(grid[before], wall, levels[before]);
        Touch top = new Touch(grid[peak], wall, levels[peak]);
        Touch right = new Touch(grid[after], wall, levels[after]);
        for (int round = 0; round < REFINEMENTS; round++) {
            double frequency = vertex(left, top, right);
            Touch probe = new Touch(frequency, wall, wall.levelOf(reference.amplitudeAt(frequency)));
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
    private static double vertex(Touch left, Touch top, Touch right) {
        double toLeft = top.frequency() - left.frequency();
        double toRight = right.frequency() - top.frequency();
        double leftPull = toLeft * (top.level() - right.level());
        double rightPull = toRight * (top.level() - left.level());
        double vertex = top.frequency() + (toRight * rightPull - toLeft * leftPull) / (2 * (leftPull + rightPull));
        return Double.isFinite(vertex) ? vertex : (left.frequency() + right.frequency()) / 2;
    }

    /** Keeps the highest of each run of peaks on the same side. */
    private static List<Touch> alternating(List<Touch> peaks) {
        List<Touch> kept = new ArrayList<>();
        for (Touch peak : peaks) {
            int last = kept.size() - 1;
            if (last < 0 || kept.get(last).wall().isCeiling() != peak.wall().isCeiling()) {
                kept.add(peak);
            } else if (peak.level() > kept.get(last).level()) {
                kept.set(last, peak);
            }
        }
        return kept;
    }

    /** Drops the lowest peaks, singly at the ends and in pairs elsewhere, so that the rest still alternate. */
    private static List<Touch> highest(List<Touch> alternating, int count) {
        List<Touch> peaks = new ArrayList<>(alternating);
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

    private static int lower(List<Touch> peaks, int first, int second) {
        return peaks.get(first).level() <= peaks.get(second).level() ? first : second;
    }
}
