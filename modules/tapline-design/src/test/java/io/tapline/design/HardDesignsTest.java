package io.tapline.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HardDesignsTest {
    static Stream<FilterSpec> hardForRemez() {
        return Stream.of(
                FilterSpec.lowPass(1000).passTo(100).stopFrom(103.7).attenuationDb(120),
                FilterSpec.notch(1000)
                        .at(50, 100, 150, 200, 250, 300, 350, 400, 450)
                        .width(1)
                        .transition(3.5)
                        .attenuationDb(120),
                // Bands of a single frequency.
                FilterSpec.highPass(100).stopTo(0).passFrom(2),
                FilterSpec.lowPass(100).passTo(0).stopFrom(50),
                FilterSpec.notch(1000)
                        .at(345)
                        .width(0)
                        .transition(2.5)
                        .attenuationDb(11)
                        .rippleDb(0.35),
                // A loose and narrow band, which Leja points alone would leave empty.
                FilterSpec.bandPass(1000)
                        .stopTo(157)
                        .passFrom(160.2)
                        .passTo(161.2)
                        .stopFrom(181)
                        .attenuationDb(15)
                        .rippleDb(3),
                // One transition forty times as wide as the other.
                FilterSpec.bandPass(1000)
                        .stopTo(10)
                        .passFrom(20)
                        .passTo(50)
                        .stopFrom(450)
                        .attenuationDb(100));
    }

    @ParameterizedTest
    @MethodSource("hardForRemez")
    void equirippleConverges(FilterSpec spec) {
        FirFilter filter = spec.method(Method.EQUIRIPPLE).design();

        Oracle.assertMeets(spec, filter);
        assertThat(filter.length()).isLessThanOrEqualTo(spec.design().length());
    }

    @Test
    void noBetaLetsAShorterKaiserWindowMeetTheSpecification() {
        FilterSpec spec =
                FilterSpec.bandStop(1000).passTo(100).stopFrom(140).stopTo(160).passFrom(200);
        int found = spec.design().length();
        SpectralMask mask = spec.mask();

        for (int length = found - 10; length < found; length += 2) {
            double[] ideal = WindowFormulas.ideal(mask, length, mask::middleOfTransition);
            for (double beta = 4; beta < 8; beta += 0.01) {
                double[] taps = TapMath.withDcGain(WindowFormulas.windowed(ideal, beta), 1);
                assertThat(mask.measure(taps).meetsSpec())
                        .as("%d taps, β %f", length, beta)
                        .isFalse();
            }
        }
    }

    @Test
    void theHighestAttenuationIsReached() {
        FilterSpec spec = FilterSpec.lowPass(1000).passTo(100).stopFrom(200).attenuationDb(240);

        assertThat(Oracle.deviation(spec.design(), Band.stop(200, 500))).isLessThan(1.01e-12);
    }

    @Test
    void aLongKaiserFilterMeetsItsEdges() {
        FirFilter filter = FilterSpec.lowPass(1000).passTo(100).stopFrom(100.18).design();

        assertThat(filter.length()).isCloseTo(20_100, within(200));
        assertThat(Oracle.deviation(filter, Band.pass(99, 100))).isBetween(0.0009, 0.001);
        assertThat(Oracle.deviation(filter, Band.stop(100.18, 101))).isBetween(0.0009, 0.001);
    }

    @Test
    void whatIsTooLongIsRefusedWithAdvice() {
        FilterSpec spec = FilterSpec.lowPass(1000).passTo(30).stopFrom(30.1);

        assertThatThrownBy(FilterSpec.lowPass(1000).passTo(30).stopFrom(30.0000001)::design)
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("262,145", "taps", "Widen");
        assertThatThrownBy(spec.method(Method.EQUIRIPPLE)::design).hasMessageContainingAll("8,193", "kaiser");
        assertThatThrownBy(spec.phase(Phase.MINIMUM)::design).hasMessageContainingAll("32,769", "linear");
    }
}
