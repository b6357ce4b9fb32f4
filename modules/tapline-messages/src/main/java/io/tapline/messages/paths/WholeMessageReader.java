package io.tapline.messages.paths;

import io.tapline.design.InvalidInputException;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.messages.DecodedMessage;
import io.tapline.messages.Message;
import io.tapline.messages.MessageLayout;
import io.tapline.messages.rewrite.ValueSpan;
import io.tapline.messages.rewrite.WaitingMessageCodec;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.messages.syntax.InfluxLine;
import io.tapline.messages.syntax.MessageCursor;
import io.tapline.signal.Reject;
import io.tapline.text.Text;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads messages that will be emitted whole, with filtered values in place of the original ones. Each has one sensor
 * and one time. Besides the values, this records where in the message's bytes each of them is.
 */
public final class WholeMessageReader {
    /**
     * Receives a message's values, and the {@link WaitingMessageCodec} for writing filtered ones back. A missing value is
     * NaN.
     */
    public interface Sink {
        void message(String sensor, long timeNanos, String[] fields, double[][] values, byte[] template);

        void reject(Reject reject);
    }

    private final boolean inLines;
    private final PathTree paths;
    private final PathMatcher matcher;
    private final LabelResolver labels;
    private final UnmatchedPathWarning unmatched;
    private final DecodedMessage decoded = new DecodedMessage();

    // These describe the current message.
    private final Map<String, double[]> fields = new LinkedHashMap<>();
    private final List<@Nullable ValueSpan> spans = new ArrayList<>();
    private String[] names = {};

    public WholeMessageReader(MessageLayout layout, TimeUnit timeUnit, @Nullable ZoneId zone, Consumer<String> warn) {
        MessageCursor cursor = layout.syntax().newCursor();
        inLines = layout.inLines();
        paths = new PathTree(layout.fields());
        matcher = new PathMatcher(paths, cursor, new LeafReader(paths, timeUnit, true), decoded::fault);
        labels = new LabelResolver(paths, timeUnit, zone);
        unmatched = new UnmatchedPathWarning(paths, cursor, warn);
    }

    /** Throws unless the paths give each message one sensor and one time. */
    public static void check(MessageLayout layout) {
        PathTree paths = new PathTree(layout.fields());
        for (FieldPath path : paths.messagePaths) {
            boolean isOne = path.scope().isRoot() || (layout.inLines() && path.scope().parent == paths.root);
            if (!isOne && path.role() != FieldPath.Role.VALUE && path.role() != FieldPath.Role.QUALITY) {
                throw new InvalidInputException("a message must have one sensor and one time to come out whole, but "
                        + Text.quoted(path.text()) + " matches several; use records: samples");
            }
        }
    }

    /** Bad input never throws. In line protocol, each line becomes a message of its own. */
    public void read(WholeMessage whole, Sink sink) {
        Message message = new Message(whole.value(), whole.key(), whole.kafkaMillis(), whole.origin(), whole::header);
        List<byte[]> parts;
        try {
            RecordLimits.checkBytes(whole.value().length);
            parts = inLines ? InfluxLine.split(whole.value()) : List.of(whole.value());
        } catch (BadRecordException e) {
            sink.reject(Reject.malformed(e.detail(), message.origin(), DecodedMessage.rawText(whole.value())));
            return;
        }
        for (byte[] part : parts) {
            decoded.clear();
            try {
                readOne(part, message, whole, sink);
            } catch (BadRecordException e) {
                decoded.clear();
                decoded.fault(e.detail());
            }
            decoded.faults(part, message.origin(), sink::reject);
        }
    }

    /** Logs any warnings that were held back until more messages had been seen. */
    public void finish() {
        unmatched.report();
    }

    private void readOne(byte[] bytes, Message message, WholeMessage whole, Sink sink) throws BadRecordException {
        List<MatchedElement> elements = matcher.find(bytes, message);
        unmatched.see(bytes, message, elements);
        if (inLines && elements.size() == 1) {
            throw new BadRecordException("the message has no line");
        }
        MatchedElement own = elements.get(inLines ? 1 : 0);
        if (!own.expectsValues) {
            // The line is broken, and its fault has already been noted.
            return;
        }
        String sensor = labels.sensor(own);
        long time = labels.time(own, sensor, message.kafkaMillis());
        fields.clear();
        spans.clear();
        for (int i = 0; i < elements.size(); i++) {
            addFields(elements.get(i), sensor);
        }
        byte[] template = WaitingMessageCodec.pack(whole.with(bytes, sensor.hashCode()), spans);
        sink.message(sensor, time, names(), fields.values().toArray(new double[0][]), template);
    }

    private void addFields(MatchedElement element, String sensor) throws BadRecordException {
        for (int i = 0; i < element.scope.values.size(); i++) {
            FieldPath path = element.scope.values.get(i);
            PathMatch found = element.slots[path.slot()];
            if (found == null ? element.expectsValues : found != PathMatch.Mark.NOTHING) {
                String owner = element.withKeys(sensor);
                RecordLimits.checkName(owner);
                String name = labels.name(owner, path, element);
                decoded.count(name);
                add(name, sensor, labels.badQuality(element) == null ? found : missing(found));
            }
        }
    }

    private void add(String name, String sensor, @Nullable PathMatch found) {
        String field = sensor.isEmpty() ? name : name.substring(Math.min(name.length(), sensor.length() + 1));
        if (fields.containsKey(field)) {
            decoded.fault("the message has several values for " + Text.quoted(name) + "; only the first is filtered");
        } else if (found instanceof PathMatch.Block block && block.values().length > 0) {
            fields.put(field, block.values());
            spans.addAll(block.spans());
        } else if (found instanceof PathMatch.Single single) {
            fields.put(field, new double[] {single.value()});
            spans.add(single.span());
        } else {
            fields.put(field, new double[] {Double.NaN});
            spans.add(null);
        }
    }

    private static @Nullable PathMatch missing(@Nullable PathMatch found) {
        if (found instanceof PathMatch.Block block) {
            Arrays.fill(block.values(), Double.NaN);
            return block;
        }
        return null;
    }

    /** The field names. The previous message's array is reused if it is equal, which makes later steps faster. */
    private String[] names() {
        String[] now = fields.keySet().toArray(new String[0]);
        names = Arrays.equals(now, names) ? names : now;
        return names;
    }
}
