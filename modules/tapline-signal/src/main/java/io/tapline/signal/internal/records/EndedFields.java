package io.tapline.signal.internal.records;

import io.tapline.signal.internal.time.TimeRules;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which fields a sensor forgets. A field whose segment has ended is remembered, so that its resends are
 * recognised. But field names may never repeat, so the oldest must go.
 */
final class EndedFields {
    /** So many are always kept. */
    static final int FEWEST = 1024;

    /** More are kept, up to this, if they were in one of the latest {@link #RECORDS}. */
    private static final int MOST = 8192;

    private static final int RECORDS = 1024;

    /** Trimming sorts the fields, so it is done only once in so many records. */
    private static final int TRIM_EVERY = 64;

    private EndedFields() {}

    /** Without a rate no gap ends a field's segment, so among very many fields, one that has stopped coming is ended. */
    static boolean isCrowdedOut(FieldStream<?> field, int openFields, long turn) {
        return openFields > MOST && !field.rule.time().hasRate() && turn - field.heardTurn() > RECORDS;
    }

    /** Removes those that are too old at the record with this turn, and tells whether there were any. */
    static <P> boolean trim(Collection<FieldStream<P>> fields, long turn) {
        if (turn % TRIM_EVERY != 0) {
            return false;
        }
        List<FieldStream<P>> newestFirst = fields.stream()
                .filter(field -> !field.isOpen)
                .sorted(Comparator.comparingLong(field -> -field.heardTurn()))
                .toList();
        Set<FieldStream<P>> old = new HashSet<>();
        for (int rank = FEWEST; rank < newestFirst.size(); rank++) {
            if (rank >= MOST || turn - newestFirst.get(rank).heardTurn() > RECORDS) {
                old.add(newestFirst.get(rank));
            }
        }
        return fields.removeAll(old);
    }

    /**
     * Whether a field that looks new may be a forgotten one whose sample is being resent, and so must be rejected.
     *
     * <p>That can only be in a record that steps back. If another of the record's fields has a past, that one decides
     * between a resend and a reset. If none has, the record is taken for a reset, unless the rule allows none.
     */
    static <P> boolean mayBeForgotten(
            FieldStream<P> field,
            long stamp,
            List<@Nullable FieldStream<P>> inRecord,
            Collection<FieldStream<P>> remembered) {
        if (field.isOpen || field.hasPast()) {
            return false;
        }
        return inRecord.stream().filter(Objects::nonNull).anyMatch(other -> isFarPast(other, stamp))
                || (!field.rule.time().restarts() && isBeforeAll(remembered, stamp));
    }

    private static boolean isFarPast(FieldStream<?> field, long stamp) {
        return field.hasPast()
                && TimeRules.between(stamp, field.clock()) > field.rule.time().maxDisorder();
    }

    private static <P> boolean isBeforeAll(Collection<FieldStream<P>> fields, long stamp) {
        return fields.stream().noneMatch(field -> field.hasPast() && field.clock() < stamp)
                && fields.stream().anyMatch(field -> isFarPast(field, stamp));
    }
}
