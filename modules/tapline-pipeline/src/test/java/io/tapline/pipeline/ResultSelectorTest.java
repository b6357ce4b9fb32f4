package io.tapline.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.signal.Reading;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.junit.jupiter.api.Test;

class ResultSelectorTest {
    private static List<Reading> selected(List<String> patterns, TimeSpan kept, Reading... readings) {
        List<Reading> out = new ArrayList<>();
        ResultSelector<Reading> selector = new ResultSelector<>(patterns, kept);
        List.of(readings).forEach(reading -> selector.flatMap(reading, new ListCollector<>(out)));
        return out;
    }

    @Test
    void keepsTheSamplesOfItsSensorsFromTheStartUpToTheEnd() {
        Sample kept = new Sample("p1", 10, 2);

        assertThat(selected(
                        List.of("p?", "q"),
                        new TimeSpan(10, 20),
                        new Sample("p1", 9, 1),
                        kept,
                        new Sample("p10", 15, 3),
                        new Sample("p1", 20, 4)))
                .containsExactly(kept);
    }

    @Test
    void cutsABlockAtBothEnds() {
        SampleBlock block = new SampleBlock("a", 0, new double[] {0, 1, 2, 3, 4}, 10, true, false);

        assertThat(selected(List.of(), new TimeSpan(5, 30), block))
                .containsExactly(new SampleBlock("a", 10, new double[] {1, 2}, 10, true, false));
        assertThat(selected(List.of(), new TimeSpan(41, 50), block)).isEmpty();
        assertThat(selected(List.of(), TimeSpan.ALL, block)).containsExactly(block);
    }
}
