package io.tapline.report;

import io.tapline.design.Band;
import io.tapline.design.FirFilter;
import io.tapline.design.IirFilter;
import io.tapline.design.Measurement;
import io.tapline.signal.internal.response.FilterResponse;
import io.tapline.signal.internal.response.PassBandDelay;
import io.tapline.signal.internal.stages.Stage;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.List;

/**
 * A filter's figures as text, for both the terminal and the HTML page.
 *
 * @param bands a header row and a row for each band; empty without a specification
 */
record FilterDescription(List<Fact> facts, List<List<String>> bands) {
    record Fact(String name, String value) {}

    /** Describes the filter of a stage that has this response. */
    static FilterDescription of(Stage stage, FilterResponse response) {
        List<Fact> facts = new ArrayList<>();
        stage.filter().ifPresent(filter -> facts.addAll(design(filter)));
        stage.recursiveFilter().ifPresent(filter -> facts.addAll(design(stage, filter)));
        PassBandDelay delay = PassBandDelay.of(response);
        facts.add(new Fact("Delay", delay.describe()));
        if (delay.varies()) {
            facts.add(new Fact(
                    "Pass-band delay",
                    Units.delay(delay.rateHz(), delay.leastSamples()) + " to "
                            + Units.delay(delay.rateHz(), delay.worstSamples())));
        }
        facts.add(new Fact("DC gain", Text.rounded(Math.rint(response.dcGain() * 1e12) / 1e12, 9)));
        List<List<String>> bands = new ArrayList<>();
        response.measurement().ifPresent(measured -> {
            facts.add(new Fact("Specification", measured.meetsSpec() ? "met" : "missed"));
            bands.add(List.of("Band", "From", "To", "Asked", "Achieved", "Result"));
            measured.bands().forEach(result -> bands.add(row(result)));
        });
        return new FilterDescription(facts, bands);
    }

    private static List<Fact> design(FirFilter filter) {
        List<Fact> facts = new ArrayList<>();
        facts.add(new Fact("Length", filter.toString()));
        filter.spec().ifPresent(spec -> facts.add(new Fact("Method", spec.method() + beta(filter))));
        facts.add(new Fact(
                "Phase", filter.isMinimumPhase() ? "minimum" : filter.canBeCentered() ? "linear" : "as given"));
        return facts;
    }

    private static List<Fact> design(Stage stage, IirFilter filter) {
        // A stage such as smooth has a name of its own, which its coefficients do not show.
        String name = stage.describe().startsWith(filter.toString())
                ? filter.toString()
                : stage.describe() + ", at " + Units.hertz(filter.rateHz());
        return List.of(
                new Fact("Filter", name),
                new Fact("Sections", Text.count(filter.sections().length)),
                new Fact("Settles to 0.1%", "in " + Units.delay(filter.rateHz(), (double) filter.settlingSamples())));
    }

    private static String beta(FirFilter filter) {
        return filter.beta().isPresent() ? ", β = " + Text.rounded(filter.beta().getAsDouble(), 5) : "";
    }

    private static List<String> row(Measurement.BandResult result) {
        Band band = result.band();
        return List.of(
                band.passes() ? "pass" : "stop",
                Units.hertz(band.fromHz()),
                Units.hertz(band.toHz()),
                (band.passes() ? "ripple ≤ " : "attenuation ≥ ") + Text.rounded(result.askedDb(), 4) + " dB",
                Double.isFinite(result.achievedDb()) ? Text.rounded(result.achievedDb(), 4) + " dB" : "∞ dB",
                result.isMet() ? "met" : "missed");
    }
}
