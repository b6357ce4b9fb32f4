package io.tapline.messages.paths;

import io.tapline.design.InvalidInputException;
import io.tapline.design.internal.Text;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.Limits;
import io.tapline.messages.Harvest;
import io.tapline.messages.Layout;
import io.tapline.messages.Message;
import io.tapline.messages.rewrite.Hole;
import io.tapline.messages.rewrite.Parcel;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.messages.syntax.Cursor;
import io.tapline.messages.syntax.InfluxLine;
import io.tapline.signal.Reject;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads messages that are to come out whole: each has one sensor, one time, and fields with their places. */
public final class MessageReader {
    /** Takes a message's values, and the {@link Parcel} to put the filtered ones into. A missing value is NaN. */
    public interface Sink {
        void message(String sensor, long timeNanos, String[] fields, double[][] values, byte[] parcel);

        void reject(Reject reject);
    }

    private final boolean inLines;
    private final Paths paths;
    private final Finder finder;
    private final Labels labels;
    private final Unmatched unmatched;
    private final Harvest harvest = new Harvest();

    // The message at hand.
    private final Map<String, double[]> fields = new LinkedHashMap<>();
    private final List<@Nullable Hole> holes = new ArrayList<>();
    private String[] names = {};

    public MessageReader(Layout layout, TimeUnit timeUnit, @Nullable ZoneId zone, Consumer<String> warn) {
        Cursor cursor = layout.syntax().newCursor();
        inLines = layout.inLines();
        paths = new Paths(layout.fields());
        finder = new Finder(paths, cursor, new Values(paths, timeUnit, true), harvest::fault);
        labels = new Labels(paths, timeUnit, zone);
        unmatched = new Unmatched(paths, cursor, warn);
    }

    /** Throws unless the paths give each message one sensor and one time. */
    public static void check(Layout layout) {
        Paths paths = new Paths(layout.fields());
        for (Path path : paths.inside) {
            boolean isOne = path.scope().isRoot() || (layout.inLines() && path.scope().parent == paths.root);
            if (!isOne && (path.role() == Path.Role.SENSOR || path.role() == Path.Role.TIME)) {
                throw new InvalidInputException("a message must have one sensor and one time to come out whole, but "
                        + Text.quoted(path.text()) + " matches several; use records: samples");
            }
        }
    }

    /** Bad input never throws. Of line protocol, each line becomes a message. */
    public void read(WholeMessage whole, Sink sink) {
        Message message = new Message(whole.value(), whole.key(), whole.kafkaMillis(), whole.origin(), whole::header);
        List<byte[]> parts;
        try {
            Limits.checkBytes(whole.value().length);
            parts = inLines ? InfluxLine.split(whole.value()) : List.of(whole.value());
        } catch (BadRecordException e) {
            sink.reject(Reject.malformed(e.detail(), message.origin(), Harvest.rawText(whole.value())));
            return;
        }
        for (byte[] part : parts) {
            harvest.clear();
            try {
                readOne(part, message, whole, sink);
            } catch (BadRecordException e) {
                harvest.clear();
                harvest.fault(e.detail());
            }
            harvest.faults(part, message.origin(), sink::reject);
        }
    }

    /** Gives the warnings that were waiting for more messages. */
    public void finish() {
        unmatched.report();
    }

    private void readOne(byte[] bytes, Message message, WholeMessage whole, Sink sink) throws BadRecordException {
        List<Element> elements = finder.find(bytes, message);
        unmatched.see(bytes, message, elements);
        if (inLines && elements.size() == 1) {
            throw new BadRecordException("the message has no line");
        }
        Element own = elements.get(inLines ? 1 : 0);
        if (!own.owesValues) {
            // A broken line, whose fault is noted.
            return;
        }
        String sensor = labels.sensor(own);
        long time = labels.time(own, sensor, message.kafkaMillis());
        fields.clear();
        holes.clear();
        for (int i = 0; i < elements.size(); i++) {
            addFields(elements.get(i), sensor);
        }
        byte[] parcel = Parcel.pack(whole.with(bytes, sensor.hashCode()), holes);
        sink.message(sensor, time, names(), fields.values().toArray(new double[0][]), parcel);
    }

    private void addFields(Element element, String sensor) throws BadRecordException {
        for (int i = 0; i < element.scope.values.size(); i++) {
            Path path = element.scope.values.get(i);
            Found found = element.slots[path.slot()];
            if (found == null ? element.owesValues : found != Found.Mark.NOTHING) {
                String owner = element.withKeys(sensor);
                Limits.checkName(owner);
                String name = labels.name(owner, path);
                harvest.count(name);
                add(name, sensor, labels.badQuality(element) == null ? found : missing(found));
            }
        }
    }

    private void add(String name, String sensor, @Nullable Found found) {
        String field = sensor.isEmpty() ? name : name.substring(Math.min(name.length(), sensor.length() + 1));
        if (fields.containsKey(field)) {
            harvest.fault("the message has several values for " + Text.quoted(name) + "; only the first is filtered");
        } else if (found instanceof Found.Block block && block.values().length > 0) {
            fields.put(field, block.values());
            holes.addAll(block.holes());
        } else if (found instanceof Found.Single single) {
            fields.put(field, new double[] {single.value()});
            holes.add(single.hole());
        } else {
            fields.put(field, new double[] {Double.NaN});
            holes.add(null);
        }
    }

    private static @Nullable Found missing(@Nullable Found found) {
        if (found instanceof Found.Block block) {
            Arrays.fill(block.values(), Double.NaN);
            return block;
        }
        return null;
    }

    /** The last message's array, if it still fits: what follows is faster for that. */
    private String[] names() {
        String[] now = fields.keySet().toArray(new String[0]);
        names = Arrays.equals(now, names) ? names : now;
        return names;
    }
}
