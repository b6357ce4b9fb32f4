package io.tapline.signal.internal.rules;

import io.tapline.design.FirFilter;
import io.tapline.design.internal.FrequencyResponse;
import io.tapline.text.Units;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Tells whether decimation would fold frequencies that the filter has left in. */
final class AliasingCheck {
    private static final double HARMLESS_DB = -39.9;

    private AliasingCheck() {}

    /** Only a chain of filters is judged, and it passes if one of them would alone. */
    static Optional<String> warning(StageList stages, int decimate) {
        if (!stages.hasRate()) {
            return Optional.empty();
        }
        List<FirFilter> filters =
                stages.stages().isEmpty() ? List.of(FirFilter.of(stages.rateHz(), 1)) : stages.filters();
        if (decimate == 1 || filters.size() < stages.stages().size()) {
            return Optional.empty();
        }
        List<String> warnings = filters.stream()
                .flatMap(filter -> warning(filter, decimate).stream())
                .toList();
        return warnings.size() < filters.size() ? Optional.empty() : Optional.of(warnings.get(0));
    }

    private static Optional<String> warning(FirFilter filter, int decimate) {
        FrequencyResponse response = FrequencyResponse.of(filter.taps());
        double kept = 0.5 / decimate;
        double foldedDb = 20 * Math.log10(response.highest(kept, 0.5) / response.highest(0, 0.5));
        if (!(foldedDb > HARMLESS_DB)) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "decimate %d folds all above %s into the output, and the filter lowers that by only %.0f dB;"
                        + " move stop down to %2$s, or decimate less",
                decimate,
                Units.hertz(kept * filter.rateHz()),
                Math.abs(foldedDb)));
    }
}
