package io.tapline.recordings.rows;

import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * Watches one signal for values that would spoil the filter's output: a sentinel such as -9999 for "no reading", an
 * angle or an integer that wraps around, a meter that restarts, and values with too many gaps between them.
 */
public final class ValueCheck {
    private static final int MOST_SENTINELS = 4;
    private static final double HUGE = 1e20;
    private static final Pattern ANGLE =
            Pattern.compile("(?i).*(dir|richt|angle|winkel|heading|bearing|azimuth|yaw|phase|\\bwd\\b|\\bdd\\b).*");

    /**
     * Common sentinels: runs of nines, the limits of integer types, and the codes of Campbell loggers and 1-Wire
     * thermometers.
     */
    private static final double[] SENTINELS = DoubleStream.concat(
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
    private final List<AngleRange> ranges = List.of(
            new AngleRange(0, 360, "0,360"),
            new AngleRange(-180, 180, "-180,180"),
            new AngleRange(0, 2 * Math.PI, "0,6.283185307179586"),
            new AngleRange(-Math.PI, Math.PI, "-3.141592653589793,3.141592653589793"));

    /** Each likely sentinel, with the first line that has it. */
    private final Map<Double, Long> sentinels = new LinkedHashMap<>();

    private final CounterCheck counter = new CounterCheck();
    private final SignCheck sign = new SignCheck();
    private final boolean namedAsAngle;
    private final long fillable;
    private long missing;
    private long values;
    private long afterGap;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;
    private double last = Double.NaN;

    /**
     * A range that an angle may have. It counts the signal's jumps across the whole range, which suggest an angle, and
     * those across about half of it, which suggest noise.
     */
    private static final class AngleRange {
        private final double low;
        private final double size;
        private final String flag;
        private long line;
        private long across;
        private long halfWay;

        AngleRange(double low, double high, String flag) {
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
        counter.add(value, line);
        sign.add(value, line);
        values++;
        afterGap += missing > fillable ? 1 : 0;
        missing = 0;
        if (value < least || value > most) {
            if (isUsualFill(Math.abs(value)) && (sentinels.size() < MOST_SENTINELS || sentinels.containsKey(value))) {
                sentinels.putIfAbsent(value, line);
                return;
            }
            least = Math.min(least, value);
            most = Math.max(most, value);
        }
        double leap = Math.abs(value - last);
        last = value;
        for (int i = 0; leap > 2 && i < ranges.size(); i++) {
            AngleRange range = ranges.get(i);
            if (leap > (namedAsAngle ? 0.6 : 0.85) * range.size && range.across++ == 0) {
                range.line = line;
            }
            range.halfWay += !namedAsAngle && Math.abs(leap / range.size - 0.5) < 0.2 ? 1 : 0;
        }
    }

    /** With {@code jumps}, the jumps that {@code --wrap} or {@code --counter} would remove are warned of too. */
    public List<String> warnings(boolean jumps) {
        List<String> warnings = new ArrayList<>();
        sentinelWarning().ifPresent(warnings::add);
        jumpWarning().filter(warning -> jumps).ifPresent(warnings::add);
        if (afterGap > 2 && 2 * afterGap > values) {
            warnings.add(Text.quoted(name) + " has values in so few rows that no filter changes them; filter it apart"
                    + " with --columns, and --grid or a larger --max-fill");
        }
        return warnings;
    }

    /**
     * Warns of a common sentinel that lies far from all other values. The suggested range is wide, so that it suits the
     * other columns too.
     */
    private Optional<String> sentinelWarning() {
        double margin = Math.max(most - least, 1);
        return sentinels.entrySet().stream()
                .filter(sentinel -> sentinel.getKey() < least - margin || sentinel.getKey() > most + margin)
                .findFirst()
                .map(sentinel -> {
                    double size = Math.abs(sentinel.getKey());
                    String limit = size >= HUGE ? "1e19" : Text.rounded(Math.floor(size) - 1, 10);
                    return Text.quoted(name) + " has "
                            + (size >= HUGE ? sentinel.getKey() : Text.rounded(sentinel.getKey(), 10)) + " on line "
                            + sentinel.getValue()
                            + (least > most ? " and nothing else" : ", far from its other values")
                            + "; if that stands for no reading, give --valid-range "
                            + (sentinel.getKey() < 0 ? "-" + limit + ",1e19" : "-1e19," + limit);
                });
    }

    /** The range of a likely angle, as {@code --wrap} takes it. */
    public Optional<String> wrap() {
        return range().map(range -> range.flag);
    }

    /** The range that holds all values, and across which they jump from end to end. */
    private Optional<AngleRange> range() {
        return ranges.stream()
                .filter(range -> range.across > range.halfWay
                        && least >= range.low - 1e-3
                        && most <= range.low + range.size + 1e-3)
                .findFirst();
    }

    private Optional<String> jumpWarning() {
        String advice = "; if it is one, filter it apart from other columns, with ";
        boolean restarts = counter.losesItsTotal();
        return sign.finding()
                .or(() -> range().map(range -> "leaps across its range on line " + range.line + ", as an angle does"))
                .map(finding -> finding + advice + "--wrap "
                        + sign.wrap().or(this::wrap).orElseThrow()
                        + (restarts ? ", or with --counter if it is a meter's total" : ""))
                .or(() -> Optional.of("only rises, but starts again on line " + counter.firstResetLine()
                                + ", as a meter does" + advice + "--counter")
                        .filter(finding -> restarts))
                .map(finding -> Text.quoted(name) + " " + finding);
    }

    /** Whether loggers write a number of this size, with either sign, for "no reading". */
    public static boolean isUsualFill(double size) {
        return size >= HUGE
                || (size >= SENTINELS[0]
                        && DoubleStream.of(SENTINELS).anyMatch(sentinel -> Math.abs(sentinel - size) < 1e-4));
    }
}
