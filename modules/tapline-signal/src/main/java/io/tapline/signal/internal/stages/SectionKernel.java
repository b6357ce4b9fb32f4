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
     * Filters {@code count} samples into {@code output}, from index {@code at} on. A section must wait for its own last
     * result, so several share each pass over the samples, and work during each other's waits.
     *
     * @return whether the state and the sum of the outputs are finite
     */
    boolean filter(double[] state, double[] input, int from, double[] output, int at, int count) {
        double sum = 0;
        for (int done = 0; done < forms.length; ) {
            double[] source = done == 0 ? input : output;
            int start = done == 0 ? from : at;
            int fused = Math.min(4, Integer.highestOneBit(forms.length - done));
            sum = switch (fused) {
                case 1 -> one(done, state, source, start, output, at, count);
                case 2 -> two(done, state, source, start, output, at, count);
                default -> four(done, state, source, start, output, at, count);
            };
            done += fused;
        }
        for (double value : state) {
            // This adds 0 or NaN. The values themselves could overflow the sum at one cut, and not at another.
            sum += 0 * value;
        }
        return Double.isFinite(sum);
    }

    private double one(int section, double[] state, double[] input, int from, double[] output, int at, int count) {
        DeltaForm first = forms[section];
        double s1 = state[2 * section];
        double t1 = state[2 * section + 1];
        double sum = 0;
        for (int n = 0; n < count; n++) {
            double x = input[from + n];
            double y1 = first.output(x, s1);
            double nextS1 = first.nextS(x, s1, t1);
            t1 = first.nextT(x, s1, t1);
            s1 = nextS1;
            output[at + n] = y1;
            sum += y1;
        }
        state[2 * section] = s1;
        state[2 * section + 1] = t1;
        return sum;
    }

    private double two(int section, double[] state, double[] input, int from, double[] output, int at, int count) {
        DeltaForm first = forms[section];
        DeltaForm second = forms[section + 1];
        double s1 = state[2 * section];
        double t1 = state[2 * section + 1];
        double s2 = state[2 * section + 2];
        double t2 = state[2 * section + 3];
        double sum = 0;
        for (int n = 0; n < count; n++) {
            double x = input[from + n];
            double y1 = first.output(x, s1);
            double nextS1 = first.nextS(x, s1, t1);
            t1 = first.nextT(x, s1, t1);
            s1 = nextS1;
            double y2 = second.output(y1, s2);
            double nextS2 = second.nextS(y1, s2, t2);
            t2 = second.nextT(y1, s2, t2);
            s2 = nextS2;
            output[at + n] = y2;
            sum += y2;
        }
        state[2 * section] = s1;
        state[2 * section + 1] = t1;
        state[2 * section + 2] = s2;
        state[2 * section + 3] = t2;
        return sum;
    }

    private double four(int section, double[] state, double[] input, int from, double[] output, int at, int count) {
        DeltaForm first = forms[section];
        DeltaForm second = forms[section + 1];
        DeltaForm third = forms[section + 2];
        DeltaForm fourth = forms[section + 3];
        double s1 = state[2 * section];
        double t1 = state[2 * section + 1];
        double s2 = state[2 * section + 2];
        double t2 = state[2 * section + 3];
        double s3 = state[2 * section + 4];
        double t3 = state[2 * section + 5];
        double s4 = state[2 * section + 6];
        double t4 = state[2 * section + 7];
        double sum = 0;
        for (int n = 0; n < count; n++) {
            double x = input[from + n];
            double y1 = first.output(x, s1);
            double nextS1 = first.nextS(x, s1, t1);
            t1 = first.nextT(x, s1, t1);
            s1 = nextS1;
            double y2 = second.output(y1, s2);
            double nextS2 = second.nextS(y1, s2, t2);
            t2 = second.nextT(y1, s2, t2);
            s2 = nextS2;
            double y3 = third.output(y2, s3);
            double nextS3 = third.nextS(y2, s3, t3);
            t3 = third.nextT(y2, s3, t3);
            s3 = nextS3;
            double y4 = fourth.output(y3, s4);
            double nextS4 = fourth.nextS(y3, s4, t4);
            t4 = fourth.nextT(y3, s4, t4);
            s4 = nextS4;
            output[at + n] = y4;
            sum += y4;
        }
        state[2 * section] = s1;
        state[2 * section + 1] = t1;
        state[2 * section + 2] = s2;
        state[2 * section + 3] = t2;
        state[2 * section + 4] = s3;
        state[2 * section + 5] = t3;
        state[2 * section + 6] = s4;
        state[2 * section + 7] = t4;
        return sum;
    }
}
