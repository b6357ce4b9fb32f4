package io.tapline.formats;

import io.tapline.signal.Reading;
import io.tapline.signal.Reject;

/** Takes what a message or a row holds. */
public interface ReadingReceiver {
    /** A sample or a block. A missing value is NaN. */
    void reading(Reading reading);

    /** Input that could not be read. */
    void reject(Reject reject);
}
