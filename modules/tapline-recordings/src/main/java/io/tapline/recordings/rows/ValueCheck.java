package io.tapline.recordings.rows;

import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Watches one signal for what a filter gets wrong: a stand-in for "no reading", an angle's wrap, and values too sparse to join. */
public final class ValueCheck {
    private static final int MOST_FILLS = 4;
    private static final double HUGE = 1e20;
    private static final Pattern ANGLE =
            Pattern.compile("(?i).*(dir|richt|angle|winkel|heading|bearing|azimuth|yaw|phase|\\bwd\\b|\\bdd\\b).*");

    /** Nines, the limits of integers, and what Campbell's loggers and one-wire thermometers write. */
    private static final double[] FILLS = DoubleStream.concat(
                    DoubleStream.of(99, 999, 9999, 99_999, 999_999, 9_999_999)
                            .flatMap(nines ->
                                    DoubleStream.of(0, 0.9, 0.99, 0.999).map(more -> nines + more)),
                    DoubleStream.of(
                            127,
                            888,
                            6999,
                            7999,
                            8888,
                            88_888,
                            32_767,
                            32_768,
                            65_535,
                            2_147_483_647,
                            2_147_483_648.0,
                            4_294_967_295.0))
            .toArray();

    private final String name;
    private final List<Turn> turns = List.of(
            new Turn(0, 360, "0,360"),
            new Turn(-180, 180, "-180,180"),
            new Turn(0, 2 * Math.PI, "0,6.283185307179586"),
            new Turn(-Math.PI, Math.PI, "-3.141592653589793,3.141592653589793"));

    /** Each likely fill value with its first line. */
    private final Map<Double, Long> fills = new LinkedHashMap<>();

    private final boolean namedAsAngle;
    private final long fillable;
    private long missing;
    private long values;
    private long afterGap;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;
    private double last = Double.NaN;

    /** An angle's range, with how often the signal has leapt across it, and how often only about half way. */
    private static final class Turn {
        private final double low;
        private final double size;
        private final String flag;
        private long line;
        private long across;
        private long halfWay;

        Turn(double low, double high, String flag) {
            this.low = low;
            size = high - low;
            this.flag = flag;
        }
    }

    /** Up to {@code fillable} missing values in a row are bridged. */
    public ValueCheck(String name, long fillable) {
        this.name = name;
        this.fillable = fillable;
        namedAsAngle = ANGLE.matcher(name).matches();
    }

    public void add(double value, long line) {
        if (!Double.isFinite(value)) {
            missing++;
            return;
        }
        values++;
        afterGap += missing > fillable ? 1 : 0;
        missing = 0;
        if (value < least || value > most) {
            if (isUsualFill(Math.abs(value)) && (fills.size() < MOST_FILLS || fills.containsKey(value))) {
                fills.putIfAbsent(value, line);
                return;
            }
            least = Math.min(least, value);
            most = Math.max(most, value);
        }
        double leap = Math.abs(value - last);
        last = value;
        for (int i = 0; leap > 2 && i < turns.size(); i++) {
            Turn turn = turns.get(i);
            if (leap > (namedAsAngle ? 0.6 : 0.85) * turn.size && turn.across++ == 0) {
                turn.line = line;
            }
            turn.halfWay += !namedAsAngle && Math.abs(leap / turn.size - 0.5) < 0.2 ? 1 : 0;
        }
    }

    /** With {@code angles}, a likely angle is warned of too. */
    public List<String> warnings(boolean angles) {
        List<String> warnings = new ArrayList<>();
        fillWarning().ifPresent(warnings::add);
        angleWarning().filter(warning -> angles).ifPresent(warnings::add);
        if (afterGap > 2 && 2 * afterGap > values) {
            warnings.add(Text.quoted(name) + " has values in so few rows that no filter changes them; filter it apart"
                    + " with --columns, and --grid or a larger --max-fill");
        }
        return warnings;
    }

    /** A usual stand-in that lies far from all other values. The range that is offered suits the other columns too. */
    private Optional<String> fillWarning() {
        double margin = Math.max(most - least, 1);
        return fills.entrySet().stream()
                .filter(fill -> fill.getKey() < least - margin || fill.getKey() > most + margin)
                .findFirst()
                .map(fill -> {
                    double size = Math.abs(fill.getKey());
                    String limit = size >= HUGE ? "1e19" : Text.rounded(Math.floor(size) - 1, 10);
                    return Text.quoted(name) + " has "
                            + (size >= HUGE ? fill.getKey() : Text.rounded(fill.getKey(), 10)) + " on line "
                            + fill.getValue()
                            + (least > most ? " and nothing else" : ", far from its other values")
                            + "; if that stands for no reading, give --valid-range "
                            + (fill.getKey() < 0 ? "-" + limit + ",1e19" : "-1e19," + limit);
                });
    }

    /** The range of a likely angle, as {@code --wrap} takes it. */
    public Optional<String> wrap() {
        return turn().map(turn -> turn.flag);
    }

    /** Values within one turn, which leap from one end of it to the other. */
    private Optional<Turn> turn() {
        return turns.stream()
                .filter(turn ->
                        turn.across > turn.halfWay && least >= turn.low - 1e-3 && most <= turn.low + turn.size + 1e-3)
                .findFirst();
    }

    private Optional<String> angleWarning() {
        return turn().map(turn -> Text.quoted(name) + " leaps across its range on line " + turn.line
                + ", as an angle does; if it is one, filter it apart from other columns, with --wrap "
                + turn.flag);
    }

    /** Whether loggers write a number of this size, with either sign, for "no reading". */
    public static boolean isUsualFill(double size) {
        return size >= HUGE
                || (size >= FILLS[0] && DoubleStream.of(FILLS).anyMatch(fill -> Math.abs(fill - size) < 1e-4));
    }
}
