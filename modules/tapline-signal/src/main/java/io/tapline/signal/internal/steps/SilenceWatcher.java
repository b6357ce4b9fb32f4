package io.tapline.signal.internal.steps;

import java.time.Duration;

/** A step that goes by when its sensor's readings come, and not by the samples that the stages before it hand on. */
public interface SilenceWatcher {
    /** Valid readings have come, in order, with these first and last stamps. */
    void heard(long first, long last);

    /** The sensor was restored with this latest stamp. A watcher that a restart has added knows of no other. */
    void restored(long latest);

    /** The sensor's clock has come to this stamp with no valid reading. */
    void missed(long stamp);

    /** The job has listened for this long since the sensor's last record. Outages do not count. */
    void listened(Duration silence);
}
