package io.tapline.report;

import io.tapline.design.Band;
import io.tapline.design.FirFilter;
import io.tapline.design.Measurement;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * A filter's figures as text, for both the terminal and the HTML page.
 *
 * @param bands a header row and a row for each band; empty without a specification
 */
record FilterDescription(List<Fact> facts, List<List<String>> bands) {
    record Fact(String name, String value) {}

    private static final int DELAY_POINTS = 400;

    static FilterDescription of(FirFilter filter) {
        List<Fact> facts = new ArrayList<>();
        facts.add(new Fact("Length", filter.toString()));
        filter.spec().ifPresent(spec -> facts.add(new Fact("Method", spec.method() + beta(filter))));
        facts.add(new Fact(
                "Phase", filter.isMinimumPhase() ? "minimum" : filter.canBeCentered() ? "linear" : "as given"));
        facts.add(new Fact("Delay", Units.delay(filter.rateHz(), filter.delaySamples())));
        if (filter.isMinimumPhase()) {
            facts.add(new Fact("Pass-band delay", passBandDelay(filter)));
        }
        facts.add(new Fact(
                "DC gain", Text.rounded(Math.rint(Arrays.stream(filter.taps()).sum() * 1e12) / 1e12, 9)));
        List<List<String>> bands = new ArrayList<>();
        filter.measurement().ifPresent(measured -> {
            facts.add(new Fact("Specification", measured.meetsSpec() ? "met" : "missed"));
            bands.add(List.of("Band", "From", "To", "Asked", "Achieved", "Result"));
            measured.bands().forEach(result -> bands.add(row(result)));
        });
        return new FilterDescription(facts, bands);
    }

    private static String beta(FirFilter filter) {
        return filter.beta().isPresent() ? ", β = " + Text.rounded(filter.beta().getAsDouble(), 5) : "";
    }

    private static String passBandDelay(FirFilter filter) {
        DoubleSummaryStatistics delays = Arrays.stream(new PassRegion(filter).grid(DELAY_POINTS))
                .map(hz -> filter.delaySamplesAt(hz))
                .summaryStatistics();
        return Units.delay(filter.rateHz(), delays.getMin()) + " to " + Units.delay(filter.rateHz(), delays.getMax());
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
