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

/** Makes a reading of each value that was found. */
final class ReadingAssembler {
    private final PathTree paths;
    private final LabelResolver labels;
    private final DecodedMessage harvest;

    ReadingAssembler(PathTree paths, LabelResolver labels, DecodedMessage harvest) {
        this.paths = paths;
        this.labels = labels;
        this.harvest = harvest;
    }

    /** A fault in an element costs that element alone. It throws only for the message as a whole. */
    void assemble(MatchedElement element, long kafkaMillis) throws BadRecordException {
        for (int i = 0; i < element.scope.children.size(); i++) {
            WildcardScope inner = element.scope.children.get(i);
            if (element.owesValues && element.slots[inner.slot] == null) {
                paths.values.stream()
                        .filter(value -> value.scope().isWithin(inner))
                        .forEach(value -> harvest.fault(labels.absent(value, element)));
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
            harvest.fault(e.detail());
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
            if (found == null ? element.owesValues : found != PathMatch.Mark.NOTHING) {
                return true;
            }
        }
        return false;
    }

    private void add(MatchedElement element, FieldPath path, String sensor, long time, @Nullable String badQuality)
            throws BadRecordException {
        PathMatch found = element.slots[path.slot()];
        if (found instanceof PathMatch.Single single) {
            Sample sample = new Sample(labels.name(sensor, path), time, single.value());
            if (badQuality == null) {
                harvest.add(sample);
            } else {
                harvest.addInvalid(sample, "the quality " + Text.quoted(badQuality) + " is not among the good ones");
            }
        } else if (found instanceof PathMatch.Block block && block.values().length == 0) {
            harvest.fault("the array " + paths.show(path, element) + " is empty");
        } else if (found instanceof PathMatch.Block block) {
            if (badQuality != null) {
                // Only the sensor's rule knows each sample's time, so the filter rejects them.
                Arrays.fill(block.values(), Double.NaN);
            }
            harvest.add(new SampleBlock(labels.name(sensor, path), time, block.values()));
        } else if (found instanceof PathMatch.Fault fault) {
            if (!paths.hasStars()) {
                // This is no batch, but one measurement, which stands or falls as a whole.
                throw new BadRecordException(fault.detail());
            }
            harvest.fault(fault.detail());
        } else if (found == null && element.owesValues) {
            harvest.fault(labels.absent(path, element));
        }
    }
}
