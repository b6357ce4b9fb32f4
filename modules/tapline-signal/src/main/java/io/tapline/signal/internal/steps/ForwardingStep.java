package io.tapline.signal.internal.steps;

/** A step that holds no sample back, so that it has nothing of its own to flush. */
public abstract class ForwardingStep implements StatefulStep {
    protected final Step next;

    protected ForwardingStep(Step next) {
        this.next = next;
    }

    @Override
    public void flush() {
        next.flush();
    }

    /** A step need not reset itself here, since it can tell a segment's first run by its position, 0. */
    @Override
    public void endSegment() {
        next.endSegment();
    }
}
