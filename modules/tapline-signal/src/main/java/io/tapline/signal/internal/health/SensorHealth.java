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
 * Watches one sensor, and warns once if its data does not fit its rule: another rate, an uneven clock, two
 * devices under its name, or many rejected or filled samples. It also adds the sensor's samples to the {@link SampleCounts}.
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

    /** With this share of steps of one period, and gaps of whole periods, samples are missing from a right rate. */
    private static final double BEAT_SHARE = 0.25;

    /** A gap is off the beat if it is this many periods from a whole number, as half of all random gaps are. */
    private static final double OFF_BEAT_PERIODS = 0.25;

    /** With this share of its samples out of place, a sensor's steps say nothing about its clock. */
    private static final double DISORDERED_SHARE = 0.2;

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

    // These are not stored, so they start again at a restore. Only their ratios to each other are used.
    private int recentMisplaced;
    private int recentEarly;
    private int recentGaps;
    private int recentOffBeatGaps;
    private boolean sendsBlocks;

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
        sendsBlocks = first != last;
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

    /** Notes a gap in a fixed rate, which is a whole number of periods but for {@code error}. */
    public void skipped(double error) {
        jumped(true);
        recentGaps++;
        recentOffBeatGaps += Math.abs(error) > OFF_BEAT_PERIODS * rules.period() ? 1 : 0;
    }

    public void misplaced() {
        misplaced++;
        recentMisplaced++;
    }

    /** Notes that a {@link #misplaced} sample arrived in order, but before the next one was due. */
    public void cameEarly() {
        recentEarly++;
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
        boolean isLongEnough = atEnd || samples >= ENOUGH_SAMPLES;
        String complaint = rules.isEven() ? wrongClock(samples, isLongEnough) : tooManyCuts(samples);
        if (complaint == null && isLongEnough) {
            complaint = troubledSamples(samples);
        }
        if (complaint != null) {
            warned = true;
            warn.accept("sensor '" + Text.printable(sensor) + "' " + complaint);
        } else if (samples >= WINDOW) {
            accepted = misplaced = invalid = filled = steady = irregular = breaks = 0;
            recentMisplaced = recentEarly = recentGaps = recentOffBeatGaps = 0;
            drift = 0;
        }
    }

    /** Late samples and a second device upset the steps between stamps too, so they are ruled out first. */
    private @Nullable String wrongClock(long samples, boolean isLongEnough) {
        boolean keepsBeat = keepsBeat();
        if (keepsBeat && hasSecondSeries(samples)) {
            return "had " + format("%.1f%%", 100.0 * misplaced / samples) + " of its samples rejected, on top of a full"
                    + " series at its rate; if two devices share this name, give each its own, and otherwise look for a"
                    + " sender that repeats its samples or their stamps";
        }
        double early = estimateEarly();
        if ((keepsBeat && early <= CUT_SHARE * samples) || misplaced - early > DISORDERED_SHARE * samples) {
            return null;
        }
        String complaint = noPeriod(samples);
        return complaint == null && isLongEnough ? wrongRate(samples) : complaint;
    }

    /** Whether the accepted samples follow the rule's period, however many are missing between them. */
    private boolean keepsBeat() {
        return steady >= BEAT_SHARE * accepted
                && Math.abs(drift) <= RATE_ERROR * steady * rules.period() + 2 * rules.tolerance()
                && (steady >= STEADY_SHARE * accepted || 3L * recentOffBeatGaps <= recentGaps);
    }

    /**
     * Late samples leave gaps where they belong, and those of a faster sensor come in order at regular steps. Many
     * rejects that do neither are a series of their own.
     */
    private boolean hasSecondSeries(long samples) {
        double span = TimeRules.between(firstStamp, lastStamp);
        double missing = span / rules.period() + 1 - accepted;
        return misplaced > DISORDERED_SHARE * samples
                && span > 0
                && 2 * missing < misplaced
                && 4 * breaks < misplaced
                && (2 * estimateEarly() < misplaced || irregular > IRREGULAR_SHARE * samples);
    }

    /** How many of the misplaced samples {@link #cameEarly}. The others were out of order. */
    private double estimateEarly() {
        return recentMisplaced == 0 ? misplaced : (double) misplaced * recentEarly / recentMisplaced;
    }

    /** Bursts are irregular too, but keep the rate on average, and have few holes. */
    private @Nullable String noPeriod(long samples) {
        boolean offBeat = steady < STEADY_SHARE * samples && irregular > IRREGULAR_SHARE * samples;
        double meanStep = TimeRules.between(firstStamp, lastStamp) / (samples - 1);
        if (!offBeat || !(meanStep > 0) || (wrongRate(samples) == null && breaks < IRREGULAR_SHARE / 2 * samples)) {
            return null;
        }
        return "has no even clock: its steps vary around " + Units.seconds(meanStep / 1e9) + "; leave rate out to take"
                + " each reading at its own stamp, or else set grid to linear, to hold if it reports on change, or to mean"
                + " if it is much faster than rate, and max-fill to its longest silence";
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
                    + "; " + cureForRate(steps * period / elapsed, onBeat);
        }
        return null;
    }

    private static String cureForRate(double timesTooFast, boolean onBeat) {
        if (Math.abs(Math.log10(timesTooFast)) > 2) {
            return "check time-unit, or change rate";
        }
        // Two devices that take turns evenly cannot be told from one at twice the rate.
        return (onBeat ? "change rate" : "change rate, or set grid or leave rate out if its rate varies")
                + (Math.abs(timesTooFast / 2 - 1) <= RATE_ERROR ? ", unless two devices share this name" : "");
    }

    private @Nullable String troubledSamples(long samples) {
        double values = (double) samples * columns;
        if (misplaced + (double) invalid / columns > TROUBLED_SHARE * samples) {
            return "had " + format("%.1f%%", 100 * (misplaced * columns + invalid) / values)
                    + " of its samples rejected, most "
                    + (invalid > misplaced * columns
                            ? "as missing or outside valid-range"
                            : "for their stamp; " + cureForStamps());
        }
        if (rules.isEven() && filled > TROUBLED_SHARE * values) {
            return "had " + format("%.1f%%", 100 * filled / values) + " of its samples filled in; raise max-disorder if"
                    + " the missing ones come late, raise tolerance if its stamps jitter, set grid or leave rate out if it"
                    + " has no period, or lower max-fill to end the segment at such gaps";
        }
        if (rules.isEven() && steady < STEADY_SHARE * samples && breaks > CUT_SHARE * samples) {
            return "had a gap after " + format("%.1f%%", 100.0 * breaks / samples) + " of its samples; raise"
                    + " max-disorder if the missing ones come late, or set grid or leave rate out if it has no period";
        }
        return null;
    }

    private String cureForStamps() {
        String wait = "raise max-disorder from " + Units.seconds(rules.maxDisorder() / 1e9) + " if they come late";
        if (!rules.isEven()) {
            return wait + ", or give each device its own name if two share this one"
                    + (sendsBlocks
                            ? "; check rate too, since the samples of its blocks count as one period apart"
                            : "");
        }
        return 2 * estimateEarly() < misplaced
                ? wait + ", or else check its clock"
                : "they come too soon after the sample before, so raise tolerance if it stamps in bursts";
    }

    private static String format(String pattern, double number) {
        return String.format(Locale.ROOT, pattern, number);
    }

    /** A sensor without a rate stores only its counts, since nothing is judged of its clock, and it must stay small. */
    public void write(DataOutput out) throws IOException {
        out.writeBoolean(warned);
        StateIo.writeNumber(out, accepted);
        StateIo.writeNumber(out, misplaced);
        StateIo.writeNumber(out, invalid);
        if (!rules.hasRate()) {
            StateIo.writeNumber(out, breaks);
            return;
        }
        for (long number : new long[] {filled, steady, firstStamp, lastStamp}) {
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
        if (!rules.hasRate()) {
            breaks = StateIo.readNumber(in);
            return;
        }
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
