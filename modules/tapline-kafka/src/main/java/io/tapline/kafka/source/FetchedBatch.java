package io.tapline.kafka.source;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The messages of one fetch, on their way to the task's thread. That thread runs {@code whenRead} after it has emitted
 * them all.
 */
final class FetchedBatch implements RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> {
    /** Consecutive messages of one partition. */
    record Run(String split, List<ConsumerRecord<byte[], byte[]>> messages) {}

    private final Iterator<Run> runs;
    private final Set<String> finished;
    private final Runnable whenRead;
    private Iterator<ConsumerRecord<byte[], byte[]>> messages = Collections.emptyIterator();

    FetchedBatch(List<Run> runs, Set<String> finished, Runnable whenRead) {
        this.runs = runs.iterator();
        this.finished = finished;
        this.whenRead = whenRead;
    }

    @Override
    public @Nullable String nextSplit() {
        if (!runs.hasNext()) {
            return null;
        }
        Run run = runs.next();
        messages = run.messages().iterator();
        return run.split();
    }

    @Override
    public @Nullable ConsumerRecord<byte[], byte[]> nextRecordFromSplit() {
        return messages.hasNext() ? messages.next() : null;
    }

    @Override
    public Set<String> finishedSplits() {
        return finished;
    }

    @Override
    public void recycle() {
        whenRead.run();
    }
}
