package io.tapline.convolve.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** A fused multiply-add where the processor has one. Elsewhere {@link Math#fma} would compute with {@code BigDecimal}. */
final class MultiplyAdd {
    static final boolean IS_FUSED = isFused();

    private MultiplyAdd() {}

    static double mulAdd(double factor, double otherFactor, double summand) {
        return IS_FUSED ? Math.fma(factor, otherFactor, summand) : factor * otherFactor + summand;
    }

    private static boolean isFused() {
        try {
            return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("UseFMA")
                    .getValue()
                    .equals("true");
        } catch (RuntimeException | LinkageError notHotSpot) {
            return false;
        }
    }
}
