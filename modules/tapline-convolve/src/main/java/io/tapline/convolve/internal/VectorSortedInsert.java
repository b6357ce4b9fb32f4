package io.tapline.convolve.internal;

import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Kernels#replaceSorted} on vectors. */
final class VectorSortedInsert {
    private static final VectorSpecies<Long> SPECIES = LongVector.SPECIES_PREFERRED;

    private VectorSortedInsert() {}

    /** Each position gets the new key, clamped between the two remaining keys that would be its neighbours there. */
    static void replace(long[] keys, int size, long leaving, long key) {
        LongVector old = LongVector.broadcast(SPECIES, leaving);
        LongVector fresh = LongVector.broadcast(SPECIES, key);
        LongVector before = LongVector.fromArray(SPECIES, keys, 0);
        for (int i = 1; i <= size; i += SPECIES.length()) {
            LongVector own = LongVector.fromArray(SPECIES, keys, i);
            LongVector lower = own.blend(before, before.lt(old));
            LongVector upper = LongVector.fromArray(SPECIES, keys, i + 1).blend(own, own.lt(old));
            before = LongVector.fromArray(SPECIES, keys, i + SPECIES.length() - 1);
            lower.max(upper.min(fresh)).intoArray(keys, i);
        }
    }
}
