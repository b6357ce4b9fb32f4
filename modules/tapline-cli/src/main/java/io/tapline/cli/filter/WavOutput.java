package io.tapline.cli.filter;

import io.tapline.design.InvalidInputException;
import io.tapline.recordings.Recording;
import io.tapline.recordings.clock.ClockEstimate;
import io.tapline.recordings.wav.WavSamples;
import io.tapline.recordings.wav.WavWriter;
import io.tapline.signal.internal.output.Result;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the filtered rows as a WAV file. WAV has no stamps and no missing values, so it takes only one sensor with no
 * gaps.
 */
public final class WavOutput implements RowSink {
    private static final double RATE_SLACK = 1e-3;

    private final Path file;
    private final WavSamples samples;
    private final Recording recording;
    private @Nullable WavWriter writer;
    private int channels;
    private double rateHz;
    private long lastNanos;

    public WavOutput(Path file, WavSamples samples, Recording recording) {
        this.file = file;
        this.samples = samples;
        this.recording = recording;
    }

    @Override
    public void expect(String column, Result result) {
        double rate = result.rateHz();
        if (writer != null) {
            throw new InvalidInputException("a WAV file holds one sensor, but this recording has several; write CSV");
        }
        if (rate == 0) {
            String cause =
                    switch (result.kind()) {
                        case SIGNAL -> " comes from a rule without one";
                        case CHANGES -> " has a sample only where it changes";
                        case FIGURE -> " is a figure of each window";
                    };
            throw new InvalidInputException(
                    "a WAV file needs a rate, but " + Text.quoted(column) + cause + "; write CSV");
        }
        if (rateHz != 0 && rate != rateHz) {
            throw new InvalidInputException("a WAV file's channels share one rate, but " + Text.quoted(column) + " has "
                    + Units.hertz(rate) + " and those before it have " + Units.hertz(rateHz)
                    + "; resample them alike, or write CSV");
        }
        if (!(Math.abs(Math.rint(rate) / rate - 1) <= RATE_SLACK)) {
            throw new InvalidInputException("a WAV file's rate is a whole number of hertz, but the output's is "
                    + Units.hertz(rate) + "; resample it, or write CSV");
        }
        rateHz = rate;
        channels++;
    }

    @Override
    public void write(Output row) throws IOException {
        if (channels < row.values().length) {
            throw new InvalidInputException(
                    "a WAV file cannot leave a channel empty, but a column has no rule, or belongs to another sensor's rule; narrow --columns or the rules, or write CSV");
        }
        double reach = 1.5e9 / rateHz
                + recording
                        .description()
                        .clock()
                        .map(ClockEstimate::tolerance)
                        .map(Duration::toNanos)
                        .orElse(0L);
        if ((writer != null && Math.abs(row.timeNanos() - lastNanos) > reach)
                || DoubleStream.of(row.values()).anyMatch(Double::isNaN)) {
            throw new InvalidInputException("a WAV file cannot leave samples out, but there is a hole at the time "
                    + recording.spell(row.timeNanos()) + "; fill it with --grid linear and --max-fill, or write CSV");
        }
        if (writer == null) {
            writer = new WavWriter(file, samples, row.values().length, (int) Math.rint(rateHz));
        }
        writer.write(row.values());
        lastNanos = row.timeNanos();
    }

    @Override
    public void finish(Consumer<String> warn) throws IOException {
        if (writer != null) {
            writer.close();
            if (writer.clipped() > 0) {
                warn.accept(
                        "clipped " + Text.count(writer.clipped()) + " samples to full scale; --wav float32 keeps them");
            }
        }
    }
}
