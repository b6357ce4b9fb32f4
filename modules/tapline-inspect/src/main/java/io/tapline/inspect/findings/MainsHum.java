package io.tapline.inspect.findings;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The tones that are mains hum.
 *
 * @param mainsHz 50 or 60; 0 if there is no hum
 * @param lines the fundamental, and then its harmonics in order
 */
public record MainsHum(int mainsHz, List<Tone> lines) {
    static final MainsHum NONE = new MainsHum(0, List.of());

    /**
     * The relative error allowed for drift of the mains and of the sensor's clock. An induction motor's tone is further
     * off.
     */
    private static final double SLACK = 0.008;

    /** With wider bins, 50 Hz cannot be told from its neighbours. */
    private static final double WIDEST_BIN_HZ = 8;

    private static final int MOST_SKIPPED = 3;

    /** The highest harmonic's number. */
    public int harmonics() {
        return lines.isEmpty()
                ? 0
                : (int) Math.round(
                        lines.get(lines.size() - 1).hz() / lines.get(0).hz());
    }

    /** {@code tones} are in order of strength. */
    static MainsHum of(List<Tone> tones, double binHz) {
        for (Tone tone : tones) {
            int mainsHz = tone.hz() < 55 ? 50 : 60;
            boolean fits = Math.abs(tone.hz() - mainsHz) <= SLACK * mainsHz + binHz / 10 && binHz <= WIDEST_BIN_HZ;
            if (fits && !isInComb(tone, tones, binHz)) {
                return new MainsHum(mainsHz, withHarmonics(tone, tones, binHz));
            }
        }
        return NONE;
    }

    /**
     * Whether the tone is one of many evenly spaced lines of similar strength. Pulses and square waves have those, and
     * one may fall on 50 Hz.
     */
    private static boolean isInComb(Tone tone, List<Tone> tones, double binHz) {
        List<Tone> alike = tones.stream()
                .filter(other -> other.amplitude() > tone.amplitude() / 4)
                .toList();
        return alike.stream().filter(below -> below.hz() < tone.hz() - binHz).anyMatch(below -> near(
                        2 * tone.hz() - below.hz(), binHz / 4, alike)
                .isPresent());
    }

    /**
     * Adds the harmonics. A line that is stronger than the fundamental, or far above the previous harmonic, is more
     * likely an unrelated tone.
     */
    private static List<Tone> withHarmonics(Tone fundamental, List<Tone> tones, double binHz) {
        List<Tone> weaker = tones.stream()
                .filter(tone -> tone.amplitude() < fundamental.amplitude())
                .toList();
        List<Tone> lines = new ArrayList<>(List.of(fundamental));
        for (int order = 2, last = 1; order <= last + 1 + MOST_SKIPPED; order++) {
            Optional<Tone> line = near(order * fundamental.hz(), binHz / 2 + 0.02 * order, weaker);
            if (line.isPresent()) {
                lines.add(line.get());
                last = order;
            }
        }
        return lines;
    }

    private static Optional<Tone> near(double hz, double slackHz, List<Tone> tones) {
        return tones.stream()
                .filter(tone -> Math.abs(tone.hz() - hz) <= slackHz)
                .findFirst();
    }
}
