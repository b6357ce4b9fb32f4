package io.tapline.inspect.proposal;

import io.tapline.inspect.findings.MainsHum;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.findings.Tone;
import io.tapline.inspect.findings.ValueFindings;
import io.tapline.recordings.clock.ClockEstimate.Kind;
import io.tapline.signal.internal.stages.Despike;
import io.tapline.text.Text;
import io.tapline.text.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proposes a group's stages. Those that remove a certain disturbance are applied, and those that might remove signal
 * are only offered.
 */
final class StageChoice {
    private static final int MOST_OFFERS = 3;
    private static final int WIDEST_WINDOW = 101;

    /** A notch and its transition bands reach this far to each side, as a fraction of its frequency. */
    private static final double NOTCH_REACH = 0.1;

    /** A tone this close to a notch cannot be kept. */
    private static final double NOTCHED_HZ = 1.5;

    private final SensorGroup group;
    private final List<ValueFindings> values;
    private final double rateHz;
    private final MainsHum hum;

    /** How many multiples of the mains are notched; 0 without hum. */
    private final int harmonics;

    StageChoice(SensorGroup group, double rateHz) {
        this.group = group;
        this.rateHz = rateHz;
        values = group.members().stream().map(SensorFindings::values).toList();
        hum = values.stream()
                .map(ValueFindings::hum)
                .max(Comparator.comparingInt(MainsHum::harmonics))
                .orElseThrow();
        harmonics = hum.mainsHz() == 0 || hum.mainsHz() >= rateHz / 2
                ? 0
                : (int) Math.min(hum.harmonics(), rateHz / 2 / hum.mainsHz());
    }

    /** Spikes go first, since a notch would make each one ring. */
    List<ProposedSetting> applied() {
        return Stream.concat(despike().stream(), notch().stream()).toList();
    }

    List<ProposedSetting> offered() {
        return Stream.concat(otherTones().stream(), lowPass().stream()).toList();
    }

    private Optional<ProposedSetting> despike() {
        long count = values.stream().mapToLong(one -> one.spikes().count()).sum();
        if (count == 0) {
            return Optional.empty();
        }
        List<Double> sentinels = values.stream()
                .filter(one -> one.excluded().isEmpty())
                .flatMap(one -> one.sentinels().values().stream())
                .distinct()
                .toList();
        ProposedSetting setting = ProposedSetting.of(
                Text.counted(count, "spike") + " of " + Text.rounded(group.leastSpike(), 3)
                        + " or more, where the signal strays by up to " + Text.rounded(group.ordinary(), 3) + "."
                        + (sentinels.isEmpty() ? "" : " Some stand for \"no reading\": " + listed(sentinels) + "."),
                "type",
                "despike",
                "min-spike",
                RoundNumbers.between(group.ordinary(), group.leastSpike()));
        if (group.clock().kind() == Kind.UNEVEN) {
            // Interpolation onto the grid spreads a spike over all points between its neighbours, so the window must be
            // wider.
            double widest = values.stream()
                    .mapToDouble(one -> one.spikes().widest())
                    .max()
                    .orElseThrow();
            int points = (int) Math.ceil(widest * rateHz / group.clock().rateHz());
            setting.keys().put("window", Math.max(Despike.WINDOW, Math.min(WIDEST_WINDOW, 4 * points + 1)));
        }
        return Optional.of(setting);
    }

    private Optional<ProposedSetting> notch() {
        if (harmonics == 0) {
            return Optional.empty();
        }
        Tone line = hum.lines().get(0);
        ProposedSetting setting = ProposedSetting.of(
                "Mains hum at " + described(line)
                        + (harmonics > 1 ? ", with harmonics up to " + harmonics * hum.mainsHz() + " Hz." : ".")
                        + noteOnNotchedTone(),
                "type",
                "notch",
                "at",
                hum.mainsHz());
        if (harmonics > 1) {
            setting.keys().put("harmonics", harmonics);
        }
        // A tone nearby may be the signal, so the notch keeps clear of it.
        double clear = values.stream()
                .flatMap(StageChoice::othersThanHum)
                .mapToDouble(this::hertzFromNotch)
                .filter(hz -> hz > NOTCHED_HZ && hz < NOTCH_REACH * hum.mainsHz())
                .min()
                .orElse(0);
        if (clear > 0 && rateHz < 20_000) {
            setting.keys().put("width", 1);
            setting.keys().put("transition", Text.rounded(0.9 * (clear - 0.5), 2));
        }
        return Optional.of(setting);
    }

    private String noteOnNotchedTone() {
        return values.stream()
                .flatMap(StageChoice::othersThanHum)
                .filter(tone -> hertzFromNotch(tone) <= NOTCHED_HZ)
                .max(Comparator.comparingDouble(Tone::amplitude))
                .map(tone -> " The tone at " + RoundNumbers.hertz(tone.hz()) + " is too close to be kept.")
                .orElse("");
    }

    private double hertzFromNotch(Tone tone) {
        return IntStream.rangeClosed(1, harmonics)
                .mapToDouble(order -> Math.abs(tone.hz() - order * hum.mainsHz()))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private List<ProposedSetting> otherTones() {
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
                .map(tone -> ProposedSetting.of(
                        "A steady tone at " + described(tone) + ". It may be the signal; if not:",
                        "type",
                        "notch",
                        "at",
                        RoundNumbers.rate(tone.hz(), 2e-3)))
                .toList();
    }

    private Optional<ProposedSetting> lowPass() {
        // This is NaN if any sensor lacks a band of pure noise.
        double fromHz =
                values.stream().mapToDouble(ValueFindings::noiseFromHz).max().orElseThrow();
        if (!(3 * fromHz < rateHz / 2)) {
            return Optional.empty();
        }
        String pass = RoundNumbers.rate(1.25 * fromHz, 0.15);
        return Optional.of(ProposedSetting.of(
                "Above " + RoundNumbers.hertz(Units.frequencyHz(pass))
                        + " the only steady thing is noise. To smooth it away, and with it any quick event:",
                "type",
                "lowpass",
                "pass",
                pass,
                "stop",
                RoundNumbers.rate(2.5 * fromHz, 0.15)));
    }

    private static Stream<Tone> othersThanHum(ValueFindings values) {
        return values.tones().stream().filter(tone -> !values.hum().lines().contains(tone));
    }

    private static String described(Tone tone) {
        return RoundNumbers.hertz(tone.hz()) + ", of amplitude " + Text.rounded(tone.amplitude(), 2) + " and "
                + Math.round(tone.aboveDb()) + " dB above its surroundings";
    }

    static String listed(List<Double> numbers) {
        return numbers.stream().map(number -> Text.rounded(number, 10)).collect(Collectors.joining(" and "));
    }
}
