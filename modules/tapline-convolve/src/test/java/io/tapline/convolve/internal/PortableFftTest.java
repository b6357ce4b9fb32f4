package io.tapline.convolve.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.visnow.jlargearrays.ConcurrencyUtils;

class PortableFftTest {
    private final int threads = ConcurrencyUtils.getNumberOfThreads();
    private final ExecutorService pool = ConcurrencyUtils.getThreadPool();

    @AfterEach
    void restore() {
        ConcurrencyUtils.setNumberOfThreads(threads);
        ConcurrencyUtils.setThreadPool(pool);
    }

    @Test
    void equalsTheLibrarysOwnAtEverySize() {
        for (int size = 8; size <= 1 << 18; size *= 2) {
            double[] ours = new Random(size).doubles(size, -1, 1).toArray();
            double[] theirs = ours.clone();
            new PortableFft(size).forward(ours);
            new DoubleFFT_1D(size).realForward(theirs);
            assertArrayEquals(theirs, ours);
            new PortableFft(size).inverse(ours);
            new DoubleFFT_1D(size).realInverse(theirs, false);
            assertArrayEquals(theirs, ours, 1e-15 * size);
        }
    }

    @Test
    void neitherChangesNorUsesTheHostsThreads() {
        ExecutorService closed = Executors.newSingleThreadExecutor();
        closed.shutdown();
        ConcurrencyUtils.setThreadPool(closed);
        ConcurrencyUtils.setNumberOfThreads(4);

        double[] impulse = new double[1 << 17];
        impulse[0] = 1;
        PortableFft fft = new PortableFft(impulse.length);
        fft.forward(impulse);
        fft.inverse(impulse);
        assertThat(impulse[0]).isEqualTo(impulse.length / 2.0);
        assertThat(ConcurrencyUtils.getNumberOfThreads()).isEqualTo(4);
    }
}
