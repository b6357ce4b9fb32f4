package io.tapline.signal.internal.steps;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;

/** Takes results that leave a rule under a name of their own, as samples of the sensor {@code SENSOR/NAME}. */
public interface NamedOutputs {
    /** For whole records and rows, whose stages must give each sample exactly one result. */
    NamedOutputs NONE = (name, period) -> {
        throw new InvalidInputException("a row has no place for the output " + Text.quoted(name));
    };

    /**
     * The last step of one output, whose samples are {@code period} nanoseconds apart. It keeps a run's array until it is
     * flushed, so flush it before you write to that array again.
     */
    Step open(String name, double period);

    /** The same for results in the signal's own unit and offset, such as its mean. If it is an angle, so are they. */
    default Step openLevel(String name, double period) {
        return open(name, period);
    }
}
