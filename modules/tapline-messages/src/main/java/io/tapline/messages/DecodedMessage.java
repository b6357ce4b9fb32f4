package io.tapline.messages;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.ReadingReceiver;
import io.tapline.formats.RecordLimits;
import io.tapline.signal.Origin;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects the readings and faults of the message that is being decoded. They are passed on only at the end of the
 * message, since a fault found later may invalidate all of them.
 */
public final class DecodedMessage {
    private record Invalid(Sample sample, String detail) {}

    private final List<Reading> readings = new ArrayList<>();
    private final List<Invalid> invalid = new ArrayList<>();
    private final Set<String> faults = new LinkedHashSet<>();
    private int counted;
    private int nameChars;
    private int faultChars;
    private int omittedFaults;

    public void add(Reading reading) throws BadRecordException {
        count(reading.sensor());
        readings.add(reading);
    }

    /** Adds a sample that the message itself marks as bad. */
    public void addInvalid(Sample sample, String detail) throws BadRecordException {
        count(sample.sensor());
        invalid.add(new Invalid(sample, detail));
    }

    /** Notes a fault that does not affect the message's other readings. All of a message's faults become one reject. */
    public void fault(String detail) {
        if (faultChars < RecordLimits.REJECT_CHARS) {
            faultChars += faults.add(detail) ? detail.length() : 0;
        } else if (!faults.contains(detail)) {
            omittedFaults++;
        }
    }

    public void clear() {
        counted = 0;
        readings.clear();
        invalid.clear();
        if (!faults.isEmpty()) {
            faults.clear();
        }
        nameChars = 0;
        faultChars = 0;
        omittedFaults = 0;
    }

    void handTo(ReadingReceiver receiver, byte[] message, @Nullable Origin origin) {
        for (int i = 0; i < readings.size(); i++) {
            receiver.reading(readings.get(i));
        }
        for (int i = 0; i < invalid.size(); i++) {
            Invalid bad = invalid.get(i);
            receiver.reject(new Reject(RejectReason.INVALID_VALUE, bad.detail(), origin, bad.sample(), null));
        }
        faults(message, origin, receiver::reject);
    }

    /** Passes one reject with all the faults to {@code rejects}, if there were any. */
    public void faults(byte[] message, @Nullable Origin origin, Consumer<Reject> rejects) {
        if (!faults.isEmpty()) {
            String detail = String.join("; ", faults) + (omittedFaults == 0 ? "" : "; and " + omittedFaults + " more");
            rejects.accept(Reject.malformed(detail, origin, rawText(message)));
        }
    }

    /** Counts one more reading with this name, and throws if the message now exceeds a limit. */
    public void count(String name) throws BadRecordException {
        if (++counted > RecordLimits.READINGS) {
            throw RecordLimits.beyond(RecordLimits.READINGS, "readings in a message");
        }
        nameChars += name.length();
        if (nameChars > RecordLimits.ALL_NAMES_CHARS) {
            throw RecordLimits.beyond(RecordLimits.ALL_NAMES_CHARS, "characters in the names of a message's readings");
        }
    }

    /**
     * The start of a message, for its reject. Bytes that are not UTF-8 are given in Base64, so that they can be
     * recovered.
     */
    public static String rawText(byte[] value) {
        byte[] start = Arrays.copyOf(value, Math.min(value.length, 4 * RecordLimits.REJECT_CHARS));
        // The excerpt may end in the middle of a character, which does not make it binary.
        boolean isText = !StandardCharsets.UTF_8
                .newDecoder()
                .decode(ByteBuffer.wrap(start), CharBuffer.allocate(start.length), start.length == value.length)
                .isError();
        return RecordLimits.excerpt(
                isText
                        ? new String(start, StandardCharsets.UTF_8)
                        : "base64:" + Base64.getEncoder().encodeToString(start));
    }
}
