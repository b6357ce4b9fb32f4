package io.tapline.signal.internal.summary;

import io.tapline.design.internal.ParameterException;
import io.tapline.signal.Summary.Figure;
import io.tapline.signal.internal.stages.StageChecks;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.time.TimeRules;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.Serializable;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Figures for each window of time, or for each segment.
 *
 * @param rateHz of the input; 0 if it has none
 */
public record SummaryStage(long everyNanos, List<Figure> take, List<Band> bands, double rateHz) implements StepStage {
    public static final long EVERY_SEGMENT = 0;

    /** A spectrum needs all its samples in the sensor's state, and these take 8 MB. */
    static final int LONGEST_SPECTRUM = 1 << 20;

    static final int SHORTEST_SPECTRUM = 4;
    private static final int MOST_BANDS = 256;

    /** The frequencies from one up to another, under the name that their RMS gets. */
    public record Band(String name, double fromHz, double toHz) implements Serializable {
        public Band {
            StageChecks.name("bands", name);
            if (!(fromHz >= 0 && fromHz < toHz)) {
                throw new ParameterException(
                        "bands",
                        "the band " + Text.quoted(name) + " must rise from 0 Hz or more, but is " + Units.hertz(fromHz)
                                + " to " + Units.hertz(toHz));
            }
        }
    }

    public SummaryStage {
        if (take.isEmpty() && bands.isEmpty()) {
            throw new ParameterException(
                    "take", "take is missing: a summary needs figures to take, such as [mean, max], or bands");
        }
        if (bands.size() > MOST_BANDS) {
            throw new ParameterException("bands", "a summary can have at most " + MOST_BANDS + " bands");
        }
        Set<String> names = new HashSet<>();
        take.forEach(figure -> requireNew(names, "take", figure.toString()));
        bands.forEach(band -> requireNew(names, "bands", band.name()));
        if (rateHz > 0 && (!bands.isEmpty() || take.contains(Figure.FREQUENCY))) {
            checkSpectrum(everyNanos, bands, rateHz);
        }
    }

    private static void requireNew(Set<String> names, String word, String name) {
        if (!names.add(name)) {
            throw new ParameterException(word, "two figures are named " + Text.quoted(name));
        }
    }

    private static void checkSpectrum(long everyNanos, List<Band> bands, double rateHz) {
        long samples = everyNanos == EVERY_SEGMENT ? LONGEST_SPECTRUM : Math.round(everyNanos / 1e9 * rateHz);
        if (samples < SHORTEST_SPECTRUM || samples > LONGEST_SPECTRUM) {
            throw new ParameterException(
                    "every",
                    "a window with a spectrum must have from " + SHORTEST_SPECTRUM + " to "
                            + Text.count(LONGEST_SPECTRUM) + " samples, but at " + Units.hertz(rateHz) + " this has "
                            + Text.count(samples) + "; change every, or resample first");
        }
        for (Band band : bands) {
            String subject = "the band " + Text.quoted(band.name());
            if (band.toHz() > rateHz / 2 * (1 + 1e-12)) {
                throw new ParameterException(
                        "bands",
                        subject + " reaches " + Units.hertz(band.toHz()) + ", which is above the Nyquist frequency, "
                                + Units.hertz(rateHz / 2) + " (rate " + Units.hertz(rateHz) + ")");
            }
            if (band.toHz() - band.fromHz() < rateHz / samples * (1 - 1e-9)) {
                throw new ParameterException(
                        "bands",
                        subject + " is narrower than the " + Units.hertz(rateHz / samples)
                                + " that this window can resolve; widen it, or lengthen every");
            }
        }
    }

    boolean hasSpectrum() {
        return !bands.isEmpty() || take.contains(Figure.FREQUENCY);
    }

    /** Its state holds all that any figure needs, and its own window's end, so a restart may change every key. */
    @Override
    public Key key() {
        return new Key("summary", List.of());
    }

    @Override
    public Factory prepare(double period, boolean holdsEdges) {
        Periodogram periodogram = new Periodogram(TimeRules.rateOf(period));
        return (next, outputs) -> new SummaryStep(this, period, periodogram, outputs);
    }

    @Override
    public List<String> figures() {
        return Stream.concat(take.stream().map(Figure::toString), bands.stream().map(Band::name))
                .toList();
    }

    @Override
    public String describe() {
        return "summary every " + (everyNanos == EVERY_SEGMENT ? "segment" : Units.format(Duration.ofNanos(everyNanos)))
                + ": " + figures().stream().map(Text::printable).collect(Collectors.joining(", "));
    }

    @Override
    public double delaySamples() {
        return 0;
    }

    @Override
    public long storedValues() {
        long window = everyNanos == EVERY_SEGMENT ? LONGEST_SPECTRUM : Math.round(everyNanos / 1e9 * rateHz);
        // The estimate allows each value a stamp, which these have not.
        return 8 + (hasSpectrum() ? window / 2 : 0);
    }

    @Override
    public double outputRateHz(double inputHz) {
        return everyNanos == EVERY_SEGMENT ? 0 : 1e9 / everyNanos;
    }

    @Override
    public boolean needsEvenRate() {
        return hasSpectrum();
    }

    @Override
    public boolean keepsStamps() {
        return false;
    }

    @Override
    public boolean endsChain() {
        return true;
    }
}
