package io.tapline.signal.internal.heap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapline.design.InvalidInputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeapGuardTest {
    private static final long MIB = 1 << 20;

    private final List<String> warnings = new ArrayList<>();
    private final HeapGuard guard = new HeapGuard(1000 * MIB, 800 * MIB, this::look);
    private long usedMib;
    private int looks;

    private OptionalLong look() {
        looks++;
        return OptionalLong.of(usedMib * MIB);
    }

    private HeapGuard.Account open() {
        return guard.open(warnings::add, IllegalStateException::new);
    }

    @Test
    void subtasksThatGrowTogetherAreWarnedOnceAndThenStopped() {
        List<HeapGuard.Account> subtasks = List.of(open(), open(), open(), open());
        for (long mib = 1; mib <= 170; mib++) {
            usedMib = 100 + 4 * mib;
            for (HeapGuard.Account subtask : subtasks) {
                subtask.update(mib * MIB);
            }
            assertThat(warnings).hasSizeBetween(mib >= 88 ? 1 : 0, mib <= 83 ? 0 : 1);
        }
        assertThat(warnings.get(0)).contains("heap of 1,000 MiB", "savepoint", "rocksdb");

        usedMib = 820;
        assertThatThrownBy(() -> subtasks.get(0).update(210 * MIB))
                .isInstanceOf(IllegalStateException.class)
                .cause()
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("about 720 MiB", "820 MiB of 1,000 MiB", "more heap", "subtasks", "rocksdb");
    }

    @Test
    void anEstimateAloneStopsNothingAndASteadyStateIsNotMeasuredAgain() {
        usedMib = 500;
        HeapGuard.Account subtask = open();
        for (int round = 0; round < 10; round++) {
            subtask.update(2000 * MIB);
            subtask.update(1500 * MIB);
        }
        assertThat(looks).isEqualTo(1);
    }

    @Test
    void aHeapIsCrowdedUntilTheStateShrinks() {
        HeapGuard.Account subtask = open();
        usedMib = 700;
        subtask.update(400 * MIB);
        assertThat(guard.isCrowded()).isTrue();

        subtask.update(390 * MIB);
        assertThat(guard.isCrowded()).isFalse();
    }

    @Test
    void aHeapThatWasCrowdedForAMomentIsMeasuredAgain() {
        usedMib = 700;
        open().update(400 * MIB);
        usedMib = 500;

        assertThat(guard.isCrowded()).isTrue();
        assertThat(guard.isCrowdedAt(System.nanoTime() + Duration.ofMinutes(2).toNanos()))
                .isFalse();
    }

    @Test
    void aHeapThatOthersHaveFilledStopsNothing() {
        HeapGuard.Account earlierJob = open();
        earlierJob.update(300 * MIB);
        earlierJob.close();

        usedMib = 950;
        open().update(100 * MIB);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aJobThatIsStartedAgainOnTheSameHeapIsStoppedAgain() {
        usedMib = 900;
        for (int run = 0; run < 2; run++) {
            try (HeapGuard.Account subtask = open()) {
                assertThatThrownBy(() -> subtask.update(700 * MIB)).hasMessageContaining("about 700 MiB");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"G1", "Parallel", "Serial"})
    void aRealHeapIsFilledByMoreThanHalfButNeverWhole(String collector) throws Exception {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx192m",
                        "-XX:+Use" + collector + "GC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Filler.class.getName())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .containsSubsequence("has grown to", "has outgrown the heap")
                .containsPattern("takes about [5-7]\\d MiB")
                .doesNotContain("OutOfMemoryError");
    }

    /** Keeps twice as much as it reports, and makes as much garbage again. */
    static final class Filler {
        private Filler() {}

        public static void main(String[] arguments) {
            HeapGuard.Account account = HeapGuard.OF_THIS_JVM.open(System.out::println, failure -> failure);
            List<byte[]> state = new ArrayList<>();
            while (true) {
                state.add(new byte[2000]);
                state.set(state.size() / 2, new byte[2000]);
                account.update(1000L * state.size());
            }
        }
    }
}
