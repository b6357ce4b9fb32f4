package io.tapline.inspect;

import static io.tapline.inspect.Signals.findings;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.proposal.RuleTrial;
import io.tapline.inspect.proposal.TrialResult;
import io.tapline.rules.FiltersSection;
import io.tapline.rules.yaml.YamlFile;
import io.tapline.signal.RejectReason;
import io.tapline.signal.internal.rules.RuleLookup;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrialResultTest {
    private static TrialResult trial(String rule, IntToLongFunction second, IntToDoubleFunction value) {
        SensorFindings sensor = findings(
                "a",
                IntStream.range(0, 1000)
                        .mapToLong(n -> second.applyAsLong(n) * 1_000_000_000L)
                        .toArray(),
                IntStream.range(0, 1000).mapToDouble(value).toArray());
        var filters = new YamlFile(Path.of("job"), Map.of())
                .root("filters: [{" + rule + "}]")
                .section()
                .placeOf("filters");
        RuleLookup rules = new RuleLookup(FiltersSection.read(filters, TimeUnit.SECONDS), TimeUnit.SECONDS);
        return TrialResult.of(new RuleTrial(rules), List.of(sensor));
    }

    @Test
    void overFivePercentOfSharedStampsContradictTheJob() {
        assertThat(trial("stages: []", n -> n - n / 25, n -> n).contradiction()).isEmpty();
        assertThat(trial("stages: []", n -> n - n / 10, n -> n).contradiction())
                .hasValue("the job would reject 99 of 1,000 samples for their time (99 as duplicate),"
                        + " as in the sensor 'a'");
    }

    @Test
    void resendsAreNoContradictionUnlessTheyAreNearlyAll() {
        TrialResult polled = trial("stages: []", n -> n / 10, n -> n - n % 10);

        assertThat(polled.rejects()).containsExactly(Map.entry(RejectReason.DUPLICATE, 900L));
        assertThat(polled.contradiction()).isEmpty();
        assertThat(trial("stages: []", n -> 0, n -> 7).contradiction()).isPresent();
        assertThat(trial("stages: []", n -> n / 100, n -> n % 2).contradiction())
                .isPresent();
    }

    @Test
    void aGridThatIsFarTooFineIsNotRun() {
        String grid = "grid: hold, max-fill: 10min, stages: [], rate: ";

        assertThat(trial(grid + "1/10s", n -> 60L * n, n -> n).contradiction()).isEmpty();
        assertThat(trial(grid + 1000, n -> 60L * n, n -> n).contradiction())
                .hasValue("a grid would make 59,940,000 outputs of 1,000 samples, as in the sensor 'a'");
    }
}
