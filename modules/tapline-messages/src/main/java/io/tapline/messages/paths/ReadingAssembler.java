package io.tapline.messages.paths;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.messages.DecodedMessage;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.text.Text;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a reading from each value that the paths matched, with its sensor and time. */
final class ReadingAssembler {
    private final PathTree paths;
    private final LabelResolver labels;
    private final DecodedMessage decoded;

    ReadingAssembler(PathTree paths, LabelResolver labels, DecodedMessage decoded) {
        this.paths = paths;
        this.labels = labels;
        this.decoded = decoded;
    }

    /** A fault in an element loses only that element. This throws only if the whole message must be rejected. */
    void assemble(MatchedElement element, long kafkaMillis) throws BadRecordException {
        for (int i = 0; i < element.scope.children.size(); i++) {
            WildcardScope inner = element.scope.children.get(i);
            if (element.expectsValues && element.slots[inner.slot] == null) {
                paths.values.stream()
                        .filter(value -> value.scope().isWithin(inner))
                        .forEach(value -> decoded.fault(labels.absent(value, element)));
            }
        }
        if (!hasValues(element)) {
            return;
        }
        String sensor;
        long time;
        String badQuality;
        try {
            sensor = labels.sensor(element);
            time = labels.time(element, sensor, kafkaMillis);
            badQuality = labels.badQuality(element);
            sensor = element.withKeys(sensor);
            RecordLimits.checkName(sensor);
        } catch (BadRecordException e) {
            decoded.fault(e.detail());
            return;
        }
        List<FieldPath> values = element.scope.values;
        for (int i = 0; i < values.size(); i++) {
            add(element, values.get(i), sensor, time, badQuality);
        }
    }

    private static boolean hasValues(MatchedElement element) {
        List<FieldPath> values = element.scope.values;
        for (int i = 0; i < values.size(); i++) {
            PathMatch found = element.slots[values.get(i).slot()];
            if (found == null ? element.expectsValues : found != PathMatch.Mark.NOTHING) {
                return true;
            }
        }
        return false;
    }

    private void add(MatchedElement element, FieldPath path, String sensor, long time, @Nullable String badQuality)
            throws BadRecordException {
        PathMatch found = element.slots[path.slot()];
        if (found instanceof PathMatch.Single single) {
            Sample sample = new Sample(labels.name(sensor, path, element), time, single.value());
            if (badQuality == null) {
                decoded.add(sample);
            } else {
                decoded.addInvalid(sample, "the quality " + Text.quoted(badQuality) + " is not among the good ones");
            }
        } else if (found instanceof PathMatch.Block block && block.values().length == 0) {
            decoded.fault("the array " + paths.show(path, element) + " is empty");
        } else if (found instanceof PathMatch.Block block) {
            if (badQuality != null) {
                // A reject needs each sample's time, which depends on the rule's rate. So the filter rejects them.
                Arrays.fill(block.values(), Double.NaN);
            }
            decoded.add(new SampleBlock(labels.name(sensor, path, element), time, block.values()));
        } else if (found instanceof PathMatch.Fault fault) {
            if (!paths.hasStars()) {
                // Without wildcards the message is one measurement, so it is rejected as a whole.
                throw new BadRecordException(fault.detail());
            }
            decoded.fault(fault.detail());
        } else if (found == null && element.expectsValues) {
            decoded.fault(labels.absent(path, element));
        }
    }
}
