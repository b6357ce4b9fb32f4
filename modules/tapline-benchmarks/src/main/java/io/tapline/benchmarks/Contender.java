package io.tapline.benchmarks;

import io.tapline.benchmarks.trials.TrialMain;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A program that prints {@code ready}, and then one figure for each line on its input: the higher, the better. A remark
 * may follow it.
 *
 * @param needs what to install if it does not start; empty for one that must
 * @param side what its lines of input say, if it shares its process with the other sides of the same command
 */
record Contender(String name, List<String> command, String needs, String side) {
    static final List<String> VECTORS = List.of("--add-modules=jdk.incubator.vector");

    /** NumPy allocates its results, and would otherwise fetch fresh pages from the system for each. */
    private static final String ONE_THREAD_AND_NO_PAGE_FAULTS =
            "OPENBLAS_NUM_THREADS=1 MALLOC_MMAP_MAX_=0 MALLOC_TRIM_THRESHOLD_=4000000000";

    /** One of the {@link TrialMain}'s trials, in a JVM of its own, so that no other shapes its compiled code. */
    static Contender java(String name, List<String> flags, Object... trial) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(flags);
        command.addAll(List.of("-Xmx2g", "-XX:+UseParallelGC", "-cp", System.getProperty("java.class.path")));
        command.add(TrialMain.class.getName());
        Arrays.stream(trial).map(String::valueOf).forEach(command::add);
        return new Contender(name, command, "", "");
    }

    static Contender fftw(int taps) {
        String build = "program=$(mktemp) && trap 'rm $program' EXIT"
                + " && gcc -O3 -march=native -o $program \"$0\" -lfftw3 -lm && $program \"$@\"";
        return peer("fftw", build, "fftw.c", taps, "gcc and libfftw3-dev");
    }

    static Contender scipy(int taps) {
        return scipy("best_of_scipy.py", taps);
    }

    static Contender scipyStage(String stage) {
        return scipy("scipy_stages.py", stage);
    }

    private static Contender scipy(String file, Object task) {
        String find = "for python in python3 /usr/bin/python3; do $python -c 'import scipy' 2>/dev/null"
                + " && exec env " + ONE_THREAD_AND_NO_PAGE_FAULTS + " $python -B \"$0\" \"$@\"; done";
        return peer("scipy", find, file, task, "python3-scipy");
    }

    /** A limit, as a figure. */
    static Contender constant(String name, double figure) {
        return java(name, List.of(), "constant", figure);
    }

    Contender needing(String program) {
        return new Contender(name, command, program, side);
    }

    Contender named(String other) {
        return new Contender(other, command, needs, side);
    }

    Contender side(String own) {
        return new Contender(own, command, needs, own);
    }

    boolean sharesWith(Contender other) {
        return !side.isEmpty() && command.equals(other.command);
    }

    private static Contender peer(String name, String script, String file, Object task, String needs) {
        String source = Path.of(System.getProperty("peers", "peers"), file).toString();
        List<String> command = List.of(
                "sh",
                "-c",
                script,
                source,
                String.valueOf(task),
                String.valueOf(TrialMain.KERNEL_SAMPLES),
                String.valueOf(TrialMain.KERNEL_SECONDS));
        return new Contender(name, command, needs, "");
    }
}
