package io.tapline.signal.internal.health;

import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.time.TimeRules;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Watches one sensor, and warns once if its data does not fit its rule: another rate, an uneven clock, or many
 * rejected or filled samples. It also adds the sensor's samples to the {@link SampleCounts}.
 */
public final class SensorHealth {
    private static final double RATE_ERROR = 0.02;
    private static final double TROUBLED_SHARE = 0.01;
    private static final int ENOUGH_SAMPLES = 500;
    private static final int ENOUGH_AT_THE_END = 20;

    /** Sensors without a fixed rate are often slow, and fewer samples suffice to recognise them. */
    private static final int ENOUGH_FOR_NO_PERIOD = 100;

    /** A step between stamps is irregular if it differs by this share from the one before. */
    private static final double IRREGULAR_CHANGE = 0.25;

    private static final double IRREGULAR_SHARE = 0.4;
    private static final double CUT_SHARE = 0.05;

    /** Judging afresh after this many samples keeps a good past from hiding a bad present. */
    private static final int WINDOW = 100_000;

    /** If a smaller share of the samples comes one period after the one before, the period itself is wrong. */
    private static final double STEADY_SHARE = 0.8;

    private final TimeRules rules;
    private final SampleCounts counts;
    private final int columns;
    private boolean warned;
    private long accepted;
    private long misplaced;
    private long invalid;
    private long filled;
    private long steady;
    private long irregular;
    private long breaks;
    private long lastArrival;
    private double lastStep;

    /** The sum of the steady samples' errors. */
    private double drift;

    private long firstStamp;
    private long lastStamp;

    public SensorHealth(TimeRules rules, SampleCounts counts, int columns) {
        this.rules = rules;
        this.counts = counts;
        this.columns = columns;
    }

    public void received(int samples) {
        counts.received((long) samples * columns);
    }

    /** Notes a record's first and last stamp, in the order of arrival. */
    public void arrived(long first, long last) {
        double step = TimeRules.between(lastArrival, first);
        double rounding = rules.stampUnit() == TimeUnit.MILLISECONDS ? 1e6 : 1e3;
        irregular += Math.abs(step - lastStep) > IRREGULAR_CHANGE * Math.abs(lastStep) + rounding ? 1 : 0;
        lastStep = step;
        lastArrival = last;
    }

    public void accepted(int samples, long first, long last) {
        if (accepted == 0) {
            firstStamp = first;
        }
        accepted += samples;
        lastStamp = last;
    }

    public void keptPace(int samples, double error) {
        steady += samples;
        drift += error;
    }

    public void jumped(boolean overHole) {
        counts.gaps += overHole ? 1 : 0;
        breaks += overHole ? 1 : 0;
    }

    public void misplaced() {
        misplaced++;
    }

    public void rejected(RejectReason reason) {
        counts.reject(reason);
        invalid += reason == RejectReason.INVALID_VALUE ? 1 : 0;
    }

    public void filled(long samples) {
        counts.fills += samples;
        filled += samples;
    }

    public void startedSegment() {
        counts.segments++;
    }

    public void emitted(int samples) {
        counts.samplesOut += samples;
    }

    public void checkAndWarn(String sensor, boolean atEnd, Consumer<String> warn) {
        long samples = accepted + misplaced;
        if (warned || samples < (atEnd ? ENOUGH_AT_THE_END : ENOUGH_FOR_NO_PERIOD)) {
            return;
        }
        String complaint = rules.isEven() ? noPeriod(samples) : tooManyCuts(samples);
        if (complaint == null && (atEnd || samples >= ENOUGH_SAMPLES)) {
            complaint = rules.isEven() ? wrongRate(samples) : null;
            complaint = complaint == null ? troubledSamples(samples) : complaint;
        }
        if (complaint != null) {
            warned = true;
            warn.accept("sensor '" + Text.printable(sensor) + "' " + complaint);
        } else if (samples >= WINDOW) {
            accepted = misplaced = invalid = filled = steady = irregular = breaks = 0;
            drift = 0;
        }
    }

    /** Bursts are irregular too, but keep the rate on average, and have few holes. */
    private @Nullable String noPeriod(long samples) {
        boolean offBeat = steady < STEADY_SHARE * samples && irregular > IRREGULAR_SHARE * samples;
        double meanStep = TimeRules.between(firstStamp, lastStamp) / (samples - 1);
        if (!offBeat || !(meanStep > 0) || (wrongRate(samples) == null && breaks < IRREGULAR_SHARE / 2 * samples)) {
            return null;
        }
        return "has no even clock: its steps vary around " + Units.seconds(meanStep / 1e9) + "; set grid to linear, to"
                + " hold if it reports on change, or to mean if it is much faster than rate, and max-fill to its longest"
                + " silence";
    }

    private @Nullable String tooManyCuts(long samples) {
        return breaks <= CUT_SHARE * samples
                ? null
                : "had " + format("%.1f%%", 100.0 * breaks / samples)
                        + " of its steps end a segment; raise max-fill from "
                        + Units.seconds(rules.longestFilledStep() / 1e9) + " to its longest silence";
    }

    private @Nullable String wrongRate(long samples) {
        double period = rules.period();
        boolean onBeat = steady >= STEADY_SHARE * samples;
        double steps = (double) (onBeat ? steady : samples - 1);
        double elapsed = onBeat ? steps * period + drift : TimeRules.between(firstStamp, lastStamp);
        // The stamps at both ends may be off by the tolerance, which says nothing of the rate.
        if (elapsed > 0 && Math.abs(elapsed - steps * period) > RATE_ERROR * elapsed + 2 * rules.tolerance()) {
            return "sends about " + Units.hertz(Double.parseDouble(format("%.4g", 1e9 * steps / elapsed)))
                    + ", but its filter is for " + Units.hertz(1e9 / period)
                    + (Math.abs(Math.log10(elapsed / steps / period)) > 2
                            ? "; check time-unit, or change rate"
                            : onBeat ? "; change rate" : "; change rate, or set grid if its rate varies");
        }
        return null;
    }

    private @Nullable String troubledSamples(long samples) {
        double values = (double) samples * columns;
        if (misplaced + (double) invalid / columns > TROUBLED_SHARE * samples) {
            String share = format("%.1f%%", 100 * (misplaced * columns + invalid) / values);
            return invalid > misplaced * columns
                    ? "had " + share + " of its samples rejected, most as missing or outside valid-range"
                    : "had " + share + " of its samples rejected, most for their stamp; raise "
                            + (rules.isEven() ? "tolerance if it stamps in bursts, or " : "")
                            + "max-disorder if records overtake each other"
                            + (rules.isEven()
                                    ? ""
                                    : ", or rate if it sends blocks, whose samples are one period apart");
        }
        if (rules.isEven() && filled > TROUBLED_SHARE * values) {
            return "had " + format("%.1f%%", 100 * filled / values) + " of its samples filled in; raise tolerance if"
                    + " its stamps jitter, set grid if it has no period, or lower max-fill to end the segment at such gaps";
        }
        return null;
    }

    private static String format(String pattern, double number) {
        return String.format(Locale.ROOT, pattern, number);
    }

    public void write(DataOutput out) throws IOException {
        out.writeBoolean(warned);
        for (long number : new long[] {accepted, misplaced, invalid, filled, steady, firstStamp, lastStamp}) {
            StateIo.writeNumber(out, number);
        }
        out.writeDouble(drift);
        StateIo.writeNumber(out, irregular);
        StateIo.writeNumber(out, breaks);
        StateIo.writeNumber(out, lastArrival - lastStamp);
        out.writeFloat((float) lastStep);
    }

    public void read(DataInput in, int format) throws IOException {
        warned = in.readBoolean();
        accepted = StateIo.readNumber(in);
        misplaced = StateIo.readNumber(in);
        invalid = StateIo.readNumber(in);
        filled = StateIo.readNumber(in);
        steady = StateIo.readNumber(in);
        firstStamp = StateIo.readNumber(in);
        lastStamp = StateIo.readNumber(in);
        drift = in.readDouble();
        if (format >= 2) {
            irregular = StateIo.readNumber(in);
            breaks = StateIo.readNumber(in);
            lastArrival = lastStamp + StateIo.readNumber(in);
            lastStep = in.readFloat();
        }
    }
}
