package io.tapline.kafka.sink;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.sink.internal.TransactionOwnership;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/**
 * The scheme by which a sink names its transactions. Normally it reuses a small pool of ids,
 * {@code PREFIX-:pool-SUBTASK-N}. If the brokers cannot list transactions, it takes a new id for each checkpoint,
 * {@code PREFIX-SUBTASK-CHECKPOINT}, as the first release always did.
 *
 * @param open the ids of all transactions that were open when the broker was asked
 */
record TransactionIds(String prefix, boolean arePooled, List<String> open) {
    /**
     * The connector aborts every transaction whose id starts with its prefix. No topic's name has a colon, so with this
     * suffix one sink's prefix is never the start of another's. The hyphen keeps an ACL on {@code PREFIX-} valid.
     */
    private static final String POOL = "-:pool";

    private static final Pattern ID = Pattern.compile("(.*)-(\\d{1,9})-\\d+");

    static TransactionIds query(SinkTopic target, String prefix) throws ExecutionException, InterruptedException {
        var open = new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
        try {
            Collection<TransactionListing> listed =
                    target.withAdmin(admin -> admin.listTransactions(open).all().get());
            return new TransactionIds(
                    prefix,
                    true,
                    listed.stream().map(TransactionListing::transactionalId).toList());
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnsupportedVersionException) {
                return new TransactionIds(prefix, false, List.of());
            }
            throw e;
        }
    }

    String connectorPrefix() {
        return arePooled ? prefix + POOL : prefix;
    }

    TransactionNamingStrategy strategy() {
        return arePooled ? TransactionNamingStrategy.POOLING : TransactionNamingStrategy.INCREMENTING;
    }

    /** Converts writer state from the other naming scheme to this one. Its pending transactions keep their ids. */
    KafkaWriterState convert(KafkaWriterState state) {
        if (isPooled(state) == arePooled) {
            return state;
        }
        return new KafkaWriterState(
                connectorPrefix(),
                state.getOwnedSubtaskId(),
                state.getTotalNumberOfOwnedSubtasks(),
                arePooled ? TransactionOwnership.EXPLICIT_BY_WRITER_STATE : TransactionOwnership.IMPLICIT_BY_SUBTASK_ID,
                state.getPrecommittedTransactionalIds());
    }

    /**
     * Aborts this subtask's share of the unpooled transactions that a killed run left open. The connector aborts the
     * pooled ones itself.
     */
    void abortUnpooled(SinkTopic target, Collection<KafkaWriterState> states, TaskInfo task)
            throws ExecutionException, InterruptedException {
        TransactionOwnership ownership = TransactionOwnership.EXPLICIT_BY_WRITER_STATE;
        int subtask = task.getIndexOfThisSubtask();
        int subtasks = task.getNumberOfParallelSubtasks();
        int owners = ownership.getTotalNumberOfOwnedSubtasks(subtask, subtasks, states);
        Set<Integer> owned = new HashSet<>();
        for (int owner : ownership.getOwnedSubtaskIds(subtask, subtasks, states)) {
            owned.add(owner);
        }
        Set<String> prefixes = new HashSet<>(Set.of(prefix));
        Set<String> stale = new HashSet<>(open);
        for (KafkaWriterState state : states) {
            if (!isPooled(state)) {
                prefixes.add(state.getTransactionalIdPrefix());
            }
            state.getPrecommittedTransactionalIds().forEach(kept -> stale.remove(kept.getTransactionalId()));
        }
        stale.removeIf(id -> {
            Matcher parts = ID.matcher(id);
            return !(parts.matches()
                    && prefixes.contains(parts.group(1))
                    && owned.contains(Integer.parseInt(parts.group(2)) % owners));
        });
        if (!stale.isEmpty()) {
            target.withAdmin(admin -> admin.fenceProducers(stale).all().get());
        }
    }

    private static boolean isPooled(KafkaWriterState state) {
        return state.getTransactionOwnership() == TransactionOwnership.EXPLICIT_BY_WRITER_STATE;
    }
}
