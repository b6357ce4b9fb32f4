package io.tapline.signal.internal.stages;

import io.tapline.design.IirFilter;
import io.tapline.design.internal.Biquad;
import io.tapline.design.internal.Biquad.DeltaForm;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;

/**
 * The arithmetic of a recursive filter, which all sensors share. A sensor's state is an array with the s and t of each
 * section's {@link DeltaForm}.
 */
final class SectionKernel {
    /** A state below this is set to 0. It is far below any signal, and 10^108 above the slow denormal numbers. */
    private static final double NEGLIGIBLE = 1e-200;

    private static final int SHORTEST_SWEEP = 16;
    private static final int LONGEST_SWEEP = 512;

    private final Biquad[] sections;
    private final DeltaForm[] forms;

    SectionKernel(IirFilter filter) {
        sections = Arrays.stream(filter.sections())
                .map(row -> new Biquad(row[0], row[1], row[2], row[4], row[5]))
                .toArray(Biquad[]::new);
        forms = Arrays.stream(sections).map(Biquad::deltaForm).toArray(DeltaForm[]::new);
    }

    int stateLength() {
        return 2 * forms.length;
    }

    /** Tells whether a stored state is this filter's. Arrays.hashCode would miss a change of two signs. */
    int signature() {
        CRC32 checksum = new CRC32();
        for (Biquad section : sections) {
            ByteBuffer bytes = ByteBuffer.allocate(6 * Double.BYTES);
            bytes.asDoubleBuffer().put(section.row());
            checksum.update(bytes);
        }
        return (int) checksum.getValue();
    }

    double dcGain() {
        return Arrays.stream(sections).mapToDouble(Biquad::dcGain).reduce(1, (a, b) -> a * b);
    }

    /** Sets the state to what a constant input leads to. */
    void settle(double[] state, double input) {
        double x = input;
        for (int i = 0; i < forms.length; i++) {
            double y = sections[i].dcGain() * x;
            state[2 * i] = y - forms[i].direct() * x;
            state[2 * i + 1] = (1 - forms[i].sToS()) * state[2 * i] - forms[i].xToS() * x;
            x = y;
        }
    }

    /** A power of two: after how many samples to {@link #sweep}, so that no section falls by 10^100 in between. */
    int sweepInterval() {
        double fastest =
                Arrays.stream(sections).mapToDouble(Biquad::decay).max().orElseThrow();
        int interval = LONGEST_SWEEP;
        while (interval > SHORTEST_SWEEP && StrictMath.pow(1 - fastest, interval) < 1e-100) {
            interval /= 2;
        }
        return interval;
    }

    /** Puts to rest each section that has all but died away. */
    static void sweep(double[] state) {
        for (int i = 0; i < state.length; i += 2) {
            if (Math.abs(state[i]) + Math.abs(state[i + 1]) < NEGLIGIBLE) {
                state[i] = 0;
                state[i + 1] = 0;
            }
        }
    }

    /**
     * Filters {@code count} samples into the start of {@code output}.
     *
     * @return true only if all outputs and the state are finite. Their sum decides, so it may also be false if they are huge.
     */
    boolean filter(double[] state, double[] input, int from, double[] output, int count) {
        double sum = 0;
        for (int i = 0; i < forms.length; i += 2) {
            double[] source = i == 0 ? input : output;
            int start = i == 0 ? from : 0;
            sum = i + 1 < forms.length
                    ? two(i, state, source, start, output, count)
                    : one(i, state, source, start, output, count);
        }
        for (double value : state) {
            sum += value;
        }
        return Double.isFinite(sum);
    }

    private double one(int section, double[] state, double[] input, int from, double[] output, int count) {
        DeltaForm form = forms[section];
        double s = state[2 * section];
        double t = state[2 * section + 1];
        double sum = 0;
        for (int n = 0; n < count; n++) {
            double x = input[from + n];
            double y = form.direct() * x + s;
            double nextS = form.sToS() * s + (t + form.xToS() * x);
            t = form.sToT() * s + (t + form.xToT() * x);
            s = nextS;
            output[n] = y;
            sum += y;
        }
        state[2 * section] = s;
        state[2 * section + 1] = t;
        return sum;
    }

    /** A section must wait for its own last result, so two in one loop take hardly longer than one. */
    private double two(int section, double[] state, double[] input, int from, double[] output, int count) {
        DeltaForm first = forms[section];
        DeltaForm second = forms[section + 1];
        double s1 = state[2 * section];
        double t1 = state[2 * section + 1];
        double s2 = state[2 * section + 2];
        double t2 = state[2 * section + 3];
        double sum = 0;
        for (int n = 0; n < count; n++) {
            double x = input[from + n];
            double between = first.direct() * x + s1;
            double nextS1 = first.sToS() * s1 + (t1 + first.xToS() * x);
            t1 = first.sToT() * s1 + (t1 + first.xToT() * x);
            s1 = nextS1;
            double y = second.direct() * between + s2;
            double nextS2 = second.sToS() * s2 + (t2 + second.xToS() * between);
            t2 = second.sToT() * s2 + (t2 + second.xToT() * between);
            s2 = nextS2;
            output[n] = y;
            sum += y;
        }
        state[2 * section] = s1;
        state[2 * section + 1] = t1;
        state[2 * section + 2] = s2;
        state[2 * section + 3] = t2;
        return sum;
    }
}
