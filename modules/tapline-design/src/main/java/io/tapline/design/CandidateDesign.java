package io.tapline.design;

/**
 * Taps that a design method proposes, with their measured response.
 *
 * @param beta the Kaiser window's β, or NaN if there is no window
 */
record CandidateDesign(double[] taps, double beta, Measurement measurement) {
    /** Designs a linear-phase filter by the given method. */
    static CandidateDesign of(SpectralMask mask, Method method) {
        return switch (method) {
            case KAISER -> KaiserSearch.design(mask);
            case EQUIRIPPLE -> Equiripple.design(mask);
            case KAISER_FORMULA -> WindowFormulas.kaiser(mask);
            case ANTONIOU -> WindowFormulas.antoniou(mask);
        };
    }

    boolean meetsSpec() {
        return measurement.meetsSpec();
    }
}
