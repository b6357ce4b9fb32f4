package io.tapline.signal.internal.order;

import io.tapline.signal.RejectReason;

/** What can be wrong with a sample's stamp. */
public enum StampFault {
    REPEATED(RejectReason.DUPLICATE, "the sensor already sent a sample for this time"),
    /** The stamps of earlier samples are not kept, so this one may or may not equal one of them. */
    COVERED(RejectReason.DUPLICATE, "the sensor already sent a sample for this time, or within half a period of it"),
    TOO_SOON(
            RejectReason.DUPLICATE,
            "it follows the previous sample sooner than the rule's rate allows; raise rate, or use a rule without a"
                    + " rate, which keeps every reading"),
    AFTER_THE_WAIT(RejectReason.LATE, "it came after the wait for it had ended; see max-disorder"),
    OFF_THE_GRID(RejectReason.STRAY_TIME, "its stamp is further than tolerance from where a sample is due"),
    FAR_BEHIND(RejectReason.STRAY_TIME, "its stamp is far behind the sensor's clock"),
    FAR_AHEAD(RejectReason.STRAY_TIME, "its stamp is more than max-disorder ahead of the sensor's clock"),
    BLOCK_WITHOUT_RATE(RejectReason.NO_FILTER, "it is part of a block, and its rule has no rate to give it a time");

    public final RejectReason reason;
    public final String detail;

    StampFault(RejectReason reason, String detail) {
        this.reason = reason;
        this.detail = detail;
    }
}
