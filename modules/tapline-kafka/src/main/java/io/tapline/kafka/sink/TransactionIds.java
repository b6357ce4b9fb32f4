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
 * How a sink names its transactions. It takes turns with a few ids, {@code PREFIX-:pool-SUBTASK-N}. Tapline 0.1 took a
 * new one for each checkpoint, {@code PREFIX-SUBTASK-CHECKPOINT}, and so it must be where brokers cannot list them.
 *
 * @param open the ids of all transactions that were open when the broker was asked
 */
record TransactionIds(String prefix, boolean arePooled, List<String> open) {
    /**
     * The connector aborts every id that starts with its prefix. With the colon, which no topic has, no sink's prefix
     * starts another's. With the hyphen, an ACL on {@code PREFIX-} still fits.
     */
    private static final String POOL = "-:pool";

    private static final Pattern ID = Pattern.compile("(.*)-(\\d{1,9})-\\d+");

    static TransactionIds ask(SinkTopic target, String prefix) throws ExecutionException, InterruptedException {
        var open = new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
        try {
            Collection<TransactionListing> listed =
                    target.ask(admin -> admin.listTransactions(open).all().get());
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

    /** State that was named the other way, as if it had been named this way. Its transactions keep their ids. */
    KafkaWriterState adopt(KafkaWriterState state) {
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

    /** Aborts this subtask's share of what a killed run with unpooled ids left open. The connector does the pooled. */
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
            target.ask(admin -> admin.fenceProducers(stale).all().get());
        }
    }

    private static boolean isPooled(KafkaWriterState state) {
        return state.getTransactionOwnership() == TransactionOwnership.EXPLICIT_BY_WRITER_STATE;
    }
}
