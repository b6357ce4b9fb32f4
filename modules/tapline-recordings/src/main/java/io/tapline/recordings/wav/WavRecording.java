package io.tapline.recordings.wav;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.RecordLimits;
import io.tapline.formats.lines.TextInput;
import io.tapline.recordings.RecordingDescription;
import io.tapline.recordings.RecordingOptions;
import io.tapline.recordings.Row;
import io.tapline.recordings.rows.AbstractRecording;
import io.tapline.signal.Reject;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.jspecify.annotations.Nullable;

/** A PCM or float WAV file, as packets of frames. A packet's line is the number of its first frame, counted from 1. */
public final class WavRecording extends AbstractRecording {
    private static final int PACKET_SAMPLES = 4096;

    /** How far the stream can be reset. The JDK reads the header twice, and a header may hold long notes. */
    private static final int HEADER_BYTES = 8 << 20;

    /** A program that writes into a pipe cannot know the length, and states 0 or about the most that it can. */
    private static final long UNKNOWN_BYTES = 0x7ff00000L;

    private final InputStream in;
    private final WavSamples samples;
    private final int frameBytes;
    private final long statedFrames;
    private final int[] channels;
    private final RecordingDescription description;
    private long frames;
    private boolean cutShort;

    /** {@code bytes} must support marks. */
    public WavRecording(String name, InputStream bytes, RecordingOptions options) throws IOException {
        super(name, bytes);
        in = new BufferedInputStream(bytes) {
            @Override
            public synchronized void mark(int limit) {
                super.mark(HEADER_BYTES);
            }
        };
        AudioInputStream audio = header(in);
        AudioFormat format = audio.getFormat();
        frameBytes = format.getFrameSize();
        samples = samplesOf(format);
        long stated = audio.getFrameLength();
        statedFrames = stated <= 0 || stated * frameBytes >= UNKNOWN_BYTES ? Long.MAX_VALUE : stated;
        channels = options.columns().isEmpty()
                ? IntStream.range(0, format.getChannels()).toArray()
                : options.columns().stream()
                        .mapToInt(wanted -> channel(wanted, format.getChannels()))
                        .distinct()
                        .toArray();
        description = describe(format, options.rateHz());
    }

    /** Whether the stream, which must support marks, starts as a WAV file does. */
    public static boolean suits(InputStream in) throws IOException {
        in.mark(12);
        String start = new String(in.readNBytes(12), StandardCharsets.ISO_8859_1);
        in.reset();
        return start.matches("(?s)(RIFF|RIFX|RF64)....WAVE");
    }

    public WavSamples samples() {
        return samples;
    }

    @Override
    public RecordingDescription description() {
        return description;
    }

    @Override
    public boolean next(Consumer<Row> rows, Consumer<Reject> rejects) throws IOException {
        int wanted = (int) Math.min(statedFrames - frames, Math.max(1, PACKET_SAMPLES / channels.length));
        ByteBuffer packet;
        try {
            packet = ByteBuffer.wrap(in.readNBytes(wanted * frameBytes)).order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException e) {
            throw TextInput.explain(name(), e);
        }
        int count = packet.limit() / frameBytes;
        cutShort |= count < wanted && statedFrames != Long.MAX_VALUE;
        if (count == 0) {
            return false;
        }
        double[][] values = new double[channels.length][count];
        for (int column = 0; column < channels.length; column++) {
            for (int frame = 0; frame < count; frame++) {
                values[column][frame] =
                        samples.read(packet.position(frame * frameBytes + channels[column] * samples.bytes));
            }
        }
        long time = Math.round(frames * (1e9 / description.rateHz().orElseThrow()));
        rows.accept(new Row(frames + 1, "", List.of(), time, values, null));
        frames += count;
        return true;
    }

    @Override
    public Account account() {
        String warning = "the file ends after " + Text.count(frames) + " of the " + Text.count(statedFrames)
                + " frames that its header states";
        return new Account(0, frames, 0, cutShort ? List.of(warning) : List.of());
    }

    /** Leaves {@code in} at the first frame. */
    private static AudioInputStream header(InputStream in) throws IOException {
        try {
            return AudioSystem.getAudioInputStream(in);
        } catch (UnsupportedAudioFileException | IllegalArgumentException | ArithmeticException e) {
            throw unreadable();
        }
    }

    private static WavSamples samplesOf(AudioFormat format) {
        boolean floats = format.getEncoding().equals(AudioFormat.Encoding.PCM_FLOAT);
        return Stream.of(WavSamples.values())
                .filter(kind -> format.getEncoding().toString().startsWith("PCM")
                        && format.getSampleRate() > 0
                        && format.getChannels() <= RecordLimits.COLUMNS)
                .filter(kind -> kind.isFloat() == floats && kind.bytes * format.getChannels() == format.getFrameSize())
                .findFirst()
                .orElseThrow(WavRecording::unreadable);
    }

    private static InvalidInputException unreadable() {
        return new InvalidInputException(
                "this WAV file is damaged, compressed or in the RF64 form; save it as plain PCM or float");
    }

    private static int channel(String wanted, int count) {
        String number = wanted.replaceFirst("(?i)^\\s*ch(annel)?[ _]*", "").trim();
        if (!number.matches("[1-9]\\d{0,4}") || Integer.parseInt(number) > count) {
            throw new InvalidInputException(
                    "--columns: there is no channel " + Text.quoted(wanted) + "; they are 1 to " + count);
        }
        return Integer.parseInt(number) - 1;
    }

    private RecordingDescription describe(AudioFormat format, @Nullable Double givenRateHz) {
        double rate = givenRateHz == null ? format.getSampleRate() : givenRateHz;
        List<String> signals = IntStream.of(channels)
                .mapToObj(channel -> "channel " + (channel + 1))
                .toList();
        Map<String, String> leftOut = new LinkedHashMap<>();
        IntStream.rangeClosed(1, format.getChannels())
                .forEach(channel -> leftOut.put("channel " + channel, "not asked for"));
        signals.forEach(leftOut::remove);
        List<String> notes = List.of(
                "layout: WAV, " + samples.word() + (samples.isFloat() ? "" : " with full scale as 1"),
                "columns: " + channels.length + " of " + format.getChannels() + " channels",
                "rate: " + Units.hertz(rate)
                        + (rate == format.getSampleRate()
                                ? ", from the header"
                                : ", in place of the header's " + Units.hertz(format.getSampleRate())));
        return new RecordingDescription(
                Optional.empty(),
                List.of(),
                signals,
                leftOut,
                OptionalDouble.of(rate),
                Optional.empty(),
                TimeUnit.SECONDS,
                TimeUnit.NANOSECONDS,
                notes);
    }
}
