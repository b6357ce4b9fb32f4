package io.tapline.recordings.rows;

import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Watches neighboring signals for a unit quaternion whose four parts all change their sign at once. Both signs mean the
 * same rotation, but a filter takes the change for a step.
 */
public final class QuaternionCheck {
    private static final int PARTS = 4;

    /** The length of a unit quaternion as floats, and in the fixed-point formats of motion sensors. */
    private static final double[] LENGTHS = {1, 0x1p14, 0x1p15, 0x1p30};

    private final List<String> names;
    private final List<Candidate> candidates = new ArrayList<>();

    public QuaternionCheck(List<String> names) {
        this.names = List.copyOf(names);
        IntStream.rangeClosed(0, names.size() - PARTS).forEach(first -> candidates.add(new Candidate(first)));
    }

    /** Takes one value for each name. */
    public void add(double[] values, long line) {
        candidates.removeIf(candidate -> !candidate.add(values, line));
    }

    /** Square waves in step with each other also change their signs at once, but do nothing else. */
    public Optional<String> warning() {
        return candidates.stream()
                .filter(found -> found.flipLine > 0
                        && (found.turns || names.get(found.first).matches("(?i)(.*\\W)?q.*")))
                .findFirst()
                .map(found -> Text.quoted(names.get(found.first)) + " to "
                        + Text.quoted(names.get(found.first + PARTS - 1)) + " all change their sign on line "
                        + found.flipLine + ", as a quaternion may without turning; if they are one, first negate each"
                        + " row whose dot product with the row before is negative");
    }

    /** Four signals in a row. */
    private static final class Candidate {
        private final int first;
        private final double[] last = new double[PARTS];
        private long flipLine;
        private boolean turns;

        Candidate(int first) {
            this.first = first;
        }

        /** Returns whether the values may be a quaternion's. Missing values and four zeros are passed over. */
        boolean add(double[] values, long line) {
            double square = 0;
            double dot = 0;
            boolean moved = false;
            for (int i = 0; i < PARTS; i++) {
                square += values[first + i] * values[first + i];
                dot += values[first + i] * last[i];
                moved |= Math.abs(values[first + i]) != Math.abs(last[i]);
            }
            if (!(square > 0)) {
                return true;
            }
            turns |= moved && dot > 0.9 * square;
            flipLine = flipLine == 0 && dot < -0.8 * square ? line : flipLine;
            System.arraycopy(values, first, last, 0, PARTS);
            double length = Math.sqrt(square);
            return Arrays.stream(LENGTHS).anyMatch(unit -> Math.abs(length / unit - 1) < 0.05);
        }
    }
}
