package io.tapline.convolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.FirFilter;
import io.tapline.design.InvalidInputException;
import org.junit.jupiter.api.Test;

class ConvolutionTest {
    private final FirFilter lopsided = FirFilter.of(1, 1, 10, 100);

    @Test
    void centeredHoldsTheEnds() {
        FirFilter filter = FirFilter.of(1, 1, 2, 1);
        assertThat(Convolution.centered(filter, new double[] {1, 10, 100})).containsExactly(13, 121, 310);
        assertThat(Convolution.centered(filter, new double[0])).isEmpty();
    }

    @Test
    void centersAntisymmetricTapsOfOddLength() {
        double[] squares = {0, 1, 4, 9, 16};
        assertThat(Convolution.centered(FirFilter.of(1, 0.5, 0, -0.5), squares)).containsExactly(0.5, 2, 4, 6, 3.5);
        assertThatThrownBy(() -> Convolution.centered(FirFilter.of(1, 1, -1), squares))
                .hasMessageContaining("causal");
        assertThatThrownBy(() -> Convolution.centered(FirFilter.of(1, 1, 1, -1), squares))
                .hasMessageContaining("causal");
    }

    @Test
    void causalStartsFromZeros() {
        assertThat(Convolution.causal(lopsided, new double[] {1, 2, 3, 4})).containsExactly(1, 12, 123, 234);
    }

    @Test
    void aStreamCarriesItsHistoryAcrossChunks() {
        Convolution stream = Convolution.streaming(lopsided);
        assertThat(stream.next(new double[] {1})).containsExactly(1);
        assertThat(stream.next(new double[0])).isEmpty();
        assertThat(stream.next(new double[] {2, 3, 4})).containsExactly(12, 123, 234);
        assertThat(stream.next(new double[] {5})).containsExactly(345);
    }

    @Test
    void centeredRefusesTapsWithNoCenter() {
        assertThatThrownBy(() -> Convolution.centered(lopsided, new double[3]))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("causal");
    }
}
