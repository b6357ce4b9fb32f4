package io.tapline.cli.inspect.job;

import io.tapline.cli.inspect.findings.Findings;
import io.tapline.cli.inspect.findings.Hum;
import io.tapline.cli.inspect.findings.Tone;
import io.tapline.cli.inspect.findings.Values;
import io.tapline.design.internal.Text;
import io.tapline.design.internal.Units;
import io.tapline.recordings.clock.Cadence.Kind;
import io.tapline.signal.internal.stages.Despike;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Proposes a group's stages: those that remove what is surely a disturbance, and offers for what may be one. */
final class StageChoice {
    private static final int MOST_OFFERS = 3;
    private static final int WIDEST_WINDOW = 101;

    /** A notch with its transitions reaches so far to each side, as a share of its frequency. */
    private static final double NOTCH_REACH = 0.1;

    /** A tone this close to a notch cannot be kept. */
    private static final double NOTCHED_HZ = 1.5;

    private final Group group;
    private final List<Values> values;
    private final double rateHz;
    private final Hum hum;

    /** How many multiples of the mains are notched; 0 without hum. */
    private final int harmonics;

    StageChoice(Group group, double rateHz) {
        this.group = group;
        this.rateHz = rateHz;
        values = group.members().stream().map(Findings::values).toList();
        hum = values.stream()
                .map(Values::hum)
                .max(Comparator.comparingInt(Hum::harmonics))
                .orElseThrow();
        harmonics = hum.mainsHz() == 0 || hum.mainsHz() >= rateHz / 2
                ? 0
                : (int) Math.min(hum.harmonics(), rateHz / 2 / hum.mainsHz());
    }

    /** Spikes go first, since a notch would make each one ring. */
    List<Step> applied() {
        return Stream.concat(despike().stream(), notch().stream()).toList();
    }

    List<Step> offered() {
        return Stream.concat(otherTones().stream(), lowPass().stream()).toList();
    }

    private Optional<Step> despike() {
        long count = values.stream().mapToLong(one -> one.spikes().count()).sum();
        if (count == 0) {
            return Optional.empty();
        }
        List<Double> fills = values.stream()
                .filter(one -> one.excluded().isEmpty())
                .flatMap(one -> one.fills().values().stream())
                .distinct()
                .toList();
        Step step = Step.of(
                Round.counted(count, "spike") + " of " + Text.rounded(group.leastSpike(), 3)
                        + " or more, where the signal strays by up to " + Text.rounded(group.ordinary(), 3) + "."
                        + (fills.isEmpty() ? "" : " Some stand for \"no reading\": " + listed(fills) + "."),
                "type",
                "despike",
                "min-spike",
                Round.between(group.ordinary(), group.leastSpike()));
        if (group.clock().kind() == Kind.UNEVEN) {
            // The grid spreads a spike over the points between its neighbours.
            double widest = values.stream()
                    .mapToDouble(one -> one.spikes().widest())
                    .max()
                    .orElseThrow();
            int points = (int) Math.ceil(widest * rateHz / group.clock().rateHz());
            step.keys().put("window", Math.max(Despike.WINDOW, Math.min(WIDEST_WINDOW, 4 * points + 1)));
        }
        return Optional.of(step);
    }

    private Optional<Step> notch() {
        if (harmonics == 0) {
            return Optional.empty();
        }
        Tone line = hum.lines().get(0);
        Step step = Step.of(
                "Mains hum at " + described(line)
                        + (harmonics > 1 ? ", with harmonics up to " + harmonics * hum.mainsHz() + " Hz." : ".")
                        + bystander(),
                "type",
                "notch",
                "at",
                hum.mainsHz());
        if (harmonics > 1) {
            step.keys().put("harmonics", harmonics);
        }
        // A tone nearby may be the signal, so the notch keeps clear of it.
        double clear = values.stream()
                .flatMap(StageChoice::othersThanHum)
                .mapToDouble(this::hertzFromNotch)
                .filter(hz -> hz > NOTCHED_HZ && hz < NOTCH_REACH * hum.mainsHz())
                .min()
                .orElse(0);
        if (clear > 0 && rateHz < 20_000) {
            step.keys().put("width", 1);
            step.keys().put("transition", Text.rounded(0.9 * (clear - 0.5), 2));
        }
        return Optional.of(step);
    }

    private String bystander() {
        return values.stream()
                .flatMap(StageChoice::othersThanHum)
                .filter(tone -> hertzFromNotch(tone) <= NOTCHED_HZ)
                .max(Comparator.comparingDouble(Tone::amplitude))
                .map(tone -> " The tone at " + Round.hertz(tone.hz()) + " is too close to be kept.")
                .orElse("");
    }

    private double hertzFromNotch(Tone tone) {
        return IntStream.rangeClosed(1, harmonics)
                .mapToDouble(order -> Math.abs(tone.hz() - order * hum.mainsHz()))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private List<Step> otherTones() {
        List<Tone> distinct = new ArrayList<>();
        values.stream()
                .flatMap(StageChoice::othersThanHum)
                .filter(tone -> tone.hz() < rateHz / 2 && hertzFromNotch(tone) > NOTCHED_HZ)
                .sorted(Comparator.comparingDouble(tone -> -tone.aboveDb()))
                .forEach(tone -> {
                    if (distinct.size() < MOST_OFFERS
                            && distinct.stream().allMatch(seen -> Math.abs(seen.hz() / tone.hz() - 1) > NOTCH_REACH)) {
                        distinct.add(tone);
                    }
                });
        return distinct.stream()
                .map(tone -> Step.of(
                        "A steady tone at " + described(tone) + ". It may be the signal; if not:",
                        "type",
                        "notch",
                        "at",
                        Round.rate(tone.hz(), 2e-3)))
                .toList();
    }

    private Optional<Step> lowPass() {
        // NaN, if any sensor has no such band.
        double fromHz = values.stream().mapToDouble(Values::noiseFromHz).max().orElseThrow();
        if (!(3 * fromHz < rateHz / 2)) {
            return Optional.empty();
        }
        String pass = Round.rate(1.25 * fromHz, 0.15);
        return Optional.of(Step.of(
                "Above " + Round.hertz(Units.frequencyHz(pass))
                        + " the only steady thing is noise. To smooth it away, and with it any quick event:",
                "type",
                "lowpass",
                "pass",
                pass,
                "stop",
                Round.rate(2.5 * fromHz, 0.15)));
    }

    private static Stream<Tone> othersThanHum(Values values) {
        return values.tones().stream().filter(tone -> !values.hum().lines().contains(tone));
    }

    private static String described(Tone tone) {
        return Round.hertz(tone.hz()) + ", of amplitude " + Text.rounded(tone.amplitude(), 2) + " and "
                + Math.round(tone.aboveDb()) + " dB above its surroundings";
    }

    static String listed(List<Double> numbers) {
        return numbers.stream().map(number -> Text.rounded(number, 10)).collect(Collectors.joining(" and "));
    }
}
