package io.tapline.flink.internal;

import io.tapline.signal.Reject;
import java.io.Serializable;
import org.apache.flink.api.common.functions.RuntimeContext;

/**
 * Gathers each sensor's records into batches before the shuffle, so that the cost of the network, of state access and
 * of starting a convolution is paid once per batch. The pack operator owns the packer and decides when to flush it. It
 * does so before each checkpoint barrier, so a packer needs no Flink state.
 */
public abstract class Packer {
    /** Receives what a packer emits. The pack operator implements it. */
    public interface Output {
        /** Sends a batch downstream. It must be serialized before this returns, since the packer reuses its arrays. */
        void send(ShuffleRecord batch);

        void reject(Reject reject);

        void caughtUp();
    }

    /** Is serialized with the job graph, and creates the packer in each subtask. */
    public interface Factory<K extends Packer> extends Serializable {
        K open(RuntimeContext runtime, Output output);
    }

    /** Reads the sensor, time and values from an input record, and adds them to the packer. */
    public interface Extractor<T, K extends Packer> extends Serializable {
        void read(T record, K packer);
    }

    /**
     * A packer may split its sensors into this many shards, which {@link FlushSchedule} flushes at different times. There are
     * enough that the longest cycle can be sent in flushes of the usual size.
     */
    static final int SHARDS = 128;

    protected final Output output;

    protected Packer(Output output) {
        this.output = output;
    }

    public final void reject(Reject reject) {
        output.reject(reject);
    }

    /** Reports that the source has caught up; see {@link ReadingOrReject#CAUGHT_UP}. */
    public final void caughtUp() {
        output.caughtUp();
    }

    public abstract boolean isEmpty();

    /** Whether the packer has reached its memory limit, and must be flushed at once. */
    public abstract boolean isFull();

    /** Sends everything that has been gathered. */
    public abstract void flush();

    /** The number of samples in all shards. A packer without shards returns 0, and is then always flushed whole. */
    public int samples() {
        return 0;
    }

    /** Sends the shards from {@code from} up to, but not including, {@code to}. */
    void flush(int from, int to) {
        flush();
    }
}
