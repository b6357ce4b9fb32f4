package io.tapline.signal.internal.stages;

import io.tapline.design.FirFilter;
import io.tapline.design.internal.ParameterException;
import io.tapline.text.Text;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * A stage whose output n is a function of a window of inputs around n, or up to n, and keeps input n's timestamp. It only
 * supplies a {@link WindowKernel}; a {@link WindowChain} keeps its input history, flags and timestamps.
 */
public interface WindowStage extends Stage {
    /** The samples in a window. */
    int length();

    /** Does the work that all sensors of one thread share, and returns the factory of each sensor's kernel. */
    Supplier<WindowKernel> prepare();

    @Override
    default void addTo(Collector collector) {
        collector.addWindow(this);
    }

    @Override
    default double delaySamples() {
        return (length() - 1) / 2.0;
    }

    @Override
    default long storedValues() {
        return length();
    }

    /** Returns a window's length if it is allowed. */
    static int checked(long window) {
        if (window < 1 || window > FirFilter.MAX_LENGTH) {
            throw new ParameterException(
                    "window",
                    "window must be from 1 to " + Text.count(FirFilter.MAX_LENGTH) + " samples, but is "
                            + Text.count(window));
        }
        if (window % 2 == 0) {
            throw new ParameterException(
                    "window",
                    "window must be odd, so that it has a middle, but is " + window + "; take " + (window + 1)
                            + ", or a duration such as 100ms");
        }
        return (int) window;
    }

    /** A duration in samples, rounded and raised to odd. */
    static int samplesIn(Duration window, double rateHz) {
        if (rateHz == 0) {
            throw new ParameterException(
                    "rate",
                    "rate is missing, and a window needs it to be a duration; give the window as a number of readings, or use smooth, whose lag can be a duration");
        }
        double seconds = window.getSeconds() + window.getNano() / 1e9;
        return checked(seconds > 0 ? Math.round(seconds * rateHz) | 1 : 0);
    }
}
