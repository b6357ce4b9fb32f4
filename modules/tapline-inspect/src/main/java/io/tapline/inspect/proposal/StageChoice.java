package io.tapline.inspect.proposal;

import io.tapline.inspect.findings.ClockFindings;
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
import java.util.function.Predicate;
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

    /** A stage, and the sensors that it might help. */
    record OfferedStage(ProposedSetting setting, List<SensorFindings> sensors) {}

    private final SensorGroup group;
    private final List<ValueFindings> values;

    /** It is 0 for a rule without a rate. */
    private final double rateHz;

    private final MainsHum hum;

    /** How many multiples of the mains are notched; 0 without hum. */
    private final int harmonics;

    StageChoice(SensorGroup group) {
        this.group = group;
        rateHz = RateChoice.of(group)
                .map(choice -> Units.frequencyHz(choice.rate()))
                .orElse(0.0);
        values = group.members().stream().map(SensorFindings::values).toList();
        hum = values.stream()
                .map(ValueFindings::hum)
                .max(Comparator.comparingInt(MainsHum::harmonics))
                .orElse(new MainsHum(0, List.of()));
        harmonics = hum.mainsHz() == 0 || hum.mainsHz() >= rateHz / 2
                ? 0
                : (int) Math.min(hum.harmonics(), rateHz / 2 / hum.mainsHz());
    }

    /** Spikes go first, since a notch would make each one ring. */
    List<ProposedSetting> applied() {
        return Stream.concat(despike().stream(), notch().stream()).toList();
    }

    static boolean mayGetOffers(SensorFindings sensor) {
        ClockFindings clock = sensor.clock();
        return othersThanHum(sensor.values()).findAny().isPresent()
                || (clock != null && hasNoiseBand(sensor.values(), clock.ruleRateHz()));
    }

    List<OfferedStage> offered() {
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
                        + (sentinels.isEmpty() ? "" : " Some stand for \"no reading\": " + listed(sentinels) + ".")
                        + (rateHz > 0
                                ? ""
                                : " Without a rate, a true step above min-spike is held back for 3 readings."),
                "type",
                "despike",
                "min-spike",
                RoundNumbers.between(group.ordinary(), group.leastSpike()));
        ClockFindings clock = group.clock();
        if (clock != null && clock.kind() == Kind.UNEVEN) {
            // Interpolation onto the grid spreads a spike over all points between its neighbours, so the window must be
            // wider.
            double widest = values.stream()
                    .mapToDouble(one -> one.spikes().widest())
                    .max()
                    .orElseThrow();
            int points = (int) Math.ceil(widest * rateHz / clock.rateHz());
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

    private List<OfferedStage> otherTones() {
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
                .map(tone -> new OfferedStage(
                        ProposedSetting.of(
                                "a steady tone at " + described(tone)
                                        + ". It may be the signal; if not, this removes it.",
                                "type",
                                "notch",
                                "at",
                                RoundNumbers.rate(tone.hz(), 2e-3)),
                        membersWith(one ->
                                othersThanHum(one).anyMatch(own -> Math.abs(own.hz() / tone.hz() - 1) <= NOTCH_REACH))))
                .toList();
    }

    private Optional<OfferedStage> lowPass() {
        List<SensorFindings> noisy = membersWith(one -> hasNoiseBand(one, rateHz));
        return noisy.stream()
                .map(sensor -> sensor.values().noiseFromHz())
                .max(Comparator.naturalOrder())
                .map(fromHz -> new OfferedStage(lowPassAbove(fromHz), noisy));
    }

    private static ProposedSetting lowPassAbove(double fromHz) {
        String pass = RoundNumbers.rate(1.25 * fromHz, 0.15);
        return ProposedSetting.of(
                "above " + RoundNumbers.hertz(Units.frequencyHz(pass))
                        + " the only steady thing is noise. This smooths it away, and with it any quick event.",
                "type",
                "lowpass",
                "pass",
                pass,
                "stop",
                RoundNumbers.rate(2.5 * fromHz, 0.15));
    }

    /** This is false for the NaN of a sensor that has no band of pure noise. */
    private static boolean hasNoiseBand(ValueFindings values, double rateHz) {
        return 3 * values.noiseFromHz() < rateHz / 2;
    }

    private List<SensorFindings> membersWith(Predicate<ValueFindings> test) {
        return group.members().stream()
                .filter(sensor -> test.test(sensor.values()))
                .toList();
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
