package io.tapline.signal.internal.records;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.design.FirFilter;
import io.tapline.signal.FilterRules;
import io.tapline.signal.StreamOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sensor at 1 kHz whose records each bring fields that never come again, so that old ones must be forgotten. */
class EverNewFieldsTest {
    private final StreamOptions.Builder options =
            StreamOptions.builder().maxDisorder(Duration.ofMillis(5)).maxFill(2);
    private int newFields = 1;
    private boolean hasLastingField;

    /** It changes all values and new names, as happens after a reset. */
    private int life;

    private RecordBench bench() {
        return new RecordBench(FilterRules.builder()
                .add("*", FirFilter.of(1000, 2), options.build())
                .build());
    }

    private void send(RecordBench bench, int from, int to) {
        for (int time = from; time < to; time++) {
            Map<String, double[]> fields = new HashMap<>();
            double[] value = {time + life / 2.0};
            for (int field = 0; field < newFields; field++) {
                fields.put(life + "-" + time + "-" + field, value);
            }
            if (hasLastingField) {
                fields.put("lasting", value);
            }
            bench.send(time, fields).stream.flush();
        }
    }

    private void assertResendLeavesNoTrace(int sent, int resent) throws IOException {
        RecordBench bench = bench();
        send(bench, 0, sent);
        send(bench.restore(bench.rules), sent - resent, sent);
        send(bench, sent, sent + 20);

        assertThat(bench.finish().out).hasSize(sent + 20);
        assertThat(bench.times())
                .isEqualTo(LongStream.range(0, sent + 20).boxed().toList());
        assertThat(bench.dropped).hasSize(resent);
        assertThat(bench.rejects).hasSize(resent * (newFields + (hasLastingField ? 1 : 0)));
        assertThat(bench.counts.samplesIn()).isEqualTo(bench.counts.samplesOut() + bench.rejects.size());
    }

    @ParameterizedTest
    @CsvSource({"1, 1040, 500", "1, 1400, 500", "1, 2100, 1024", "8, 1300, 1024", "40, 400, 200"})
    void theLatestRecordsAreKnownWhenTheyComeAgain(int newFields, int sent, int resent) throws IOException {
        this.newFields = newFields;
        assertResendLeavesNoTrace(sent, resent);
    }

    @ParameterizedTest
    @CsvSource({"500", "2000", "3000"})
    void aLastingFieldTellsAResendOfAnyLength(int resent) throws IOException {
        hasLastingField = true;
        assertResendLeavesNoTrace(3000, resent);
    }

    @Test
    void withSoundClocksAResendOfAnyLengthIsRejected() throws IOException {
        options.onRewind(StreamOptions.OnRewind.REJECT);
        assertResendLeavesNoTrace(3000, 2500);
    }

    @ParameterizedTest
    @CsvSource({"false", "true"})
    void aClockThatIsSetBackLosesNoRecord(boolean hasLastingField) {
        this.hasLastingField = hasLastingField;
        RecordBench bench = bench();
        send(bench, 0, 2000);
        life++;
        send(bench, 0, 300);

        assertThat(bench.finish().out).hasSize(2300);
        // Only the new fields' values that came while the reset was in doubt are unfiltered, and each is reported.
        assertThat(bench.out.stream()
                        .flatMap(entry -> Arrays.stream(entry.values()))
                        .filter(values -> Double.isNaN(values[0])))
                .hasSameSizeAs(bench.rejects)
                .hasSizeLessThanOrEqualTo(hasLastingField ? 10 : 0);
    }
}
