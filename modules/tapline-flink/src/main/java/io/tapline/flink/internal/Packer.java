package io.tapline.flink.internal;

import io.tapline.signal.Reject;
import java.io.Serializable;
import org.apache.flink.api.common.functions.RuntimeContext;

/**
 * Gathers each sensor's records before the shuffle, so that the network, the state and the kernel all work on batches.
 * It is emptied before each checkpoint, and so has no state.
 */
public abstract class Packer {
    /** The operator. */
    public interface Outlet {
        /** Must serialize the batch at once, since its arrays are reused. */
        void send(ShuffleRecord batch);

        void reject(Reject reject);

        void caughtUp();
    }

    /** Travels with the job. */
    public interface Kind<K extends Packer> extends Serializable {
        K open(RuntimeContext runtime, Outlet outlet);
    }

    /** Hands what an input record holds to the packer. */
    public interface Extractor<T, K extends Packer> extends Serializable {
        void read(T record, K packer);
    }

    /** A packer may divide its sensors into this many shares, which can be sent one by one. */
    static final int SHARES = 16;

    protected final Outlet outlet;

    protected Packer(Outlet outlet) {
        this.outlet = outlet;
    }

    public final void reject(Reject reject) {
        outlet.reject(reject);
    }

    /** See {@link ReadingOrReject#CAUGHT_UP}. */
    public final void caughtUp() {
        outlet.caughtUp();
    }

    public abstract boolean isEmpty();

    public abstract boolean isFull();

    public abstract void flush();

    /** The samples that it holds in shares; 0 if it has none, and so is always sent whole. */
    public int samples() {
        return 0;
    }

    /** Sends the shares from one up to the other. */
    void flush(int from, int to) {
        flush();
    }
}
