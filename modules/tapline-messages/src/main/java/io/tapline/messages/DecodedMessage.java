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

/** What one message yields. It is held back to the message's end, since a late fault may void it all. */
public final class DecodedMessage {
    private record Invalid(Sample sample, String detail) {}

    private final List<Reading> readings = new ArrayList<>();
    private final List<Invalid> invalid = new ArrayList<>();
    private final Set<String> faults = new LinkedHashSet<>();
    private int counted;
    private int nameChars;
    private int faultChars;
    private int untoldFaults;

    public void add(Reading reading) throws BadRecordException {
        count(reading.sensor());
        readings.add(reading);
    }

    /** A sample that the message itself marks as bad. */
    public void addInvalid(Sample sample, String detail) throws BadRecordException {
        count(sample.sensor());
        invalid.add(new Invalid(sample, detail));
    }

    /** Notes a fault that leaves the message's other readings good. All its faults make one reject. */
    public void fault(String detail) {
        if (faultChars < RecordLimits.REJECT_CHARS) {
            faultChars += faults.add(detail) ? detail.length() : 0;
        } else if (!faults.contains(detail)) {
            untoldFaults++;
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
        untoldFaults = 0;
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

    /** Hands over the reject, if there was a fault. */
    public void faults(byte[] message, @Nullable Origin origin, Consumer<Reject> rejects) {
        if (!faults.isEmpty()) {
            String detail = String.join("; ", faults) + (untoldFaults == 0 ? "" : "; and " + untoldFaults + " more");
            rejects.accept(Reject.malformed(detail, origin, rawText(message)));
        }
    }

    /** Holds one more reading of this name against the limits. */
    public void count(String name) throws BadRecordException {
        if (++counted > RecordLimits.READINGS) {
            throw RecordLimits.beyond(RecordLimits.READINGS, "readings in a message");
        }
        nameChars += name.length();
        if (nameChars > RecordLimits.ALL_NAMES_CHARS) {
            throw RecordLimits.beyond(RecordLimits.ALL_NAMES_CHARS, "characters in the names of a message's readings");
        }
    }

    /** Bytes that are not text are kept as Base64, so that they can be recovered. */
    public static String rawText(byte[] value) {
        byte[] start = Arrays.copyOf(value, Math.min(value.length, 4 * RecordLimits.REJECT_CHARS));
        // The start may end inside a character, which is no fault.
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
