package io.tapline.signal.internal;

import io.tapline.design.BandType;
import io.tapline.design.IirFilter;
import io.tapline.signal.Stages;
import io.tapline.signal.StreamOptions;
import java.time.Duration;
import java.util.Random;

/** A rule of any shape for samples that are 1 ms apart: with a rate or without, and with steps between window stages. */
public record RandomRule(Stages stages, StreamOptions.Builder options) {
    public static RandomRule draw(Random random, boolean mayChangeStamps) {
        boolean hasRate = random.nextInt(3) > 0;
        Stages stages = hasRate ? Stages.at(1000) : Stages.withoutRate();
        for (int left = random.nextInt(5); left > 0; left--) {
            stages = extend(stages, random, random.nextInt(!hasRate ? 5 : mayChangeStamps ? 8 : 6));
        }
        if (mayChangeStamps && random.nextInt(3) == 0) {
            stages = stages.deadband(0.5, Duration.ofMillis(4));
        }
        StreamOptions.Builder options = StreamOptions.builder()
                .maxDisorder(Duration.ofMillis(5 * random.nextInt(2)))
                .counter(random.nextInt(4) == 0);
        if (hasRate && random.nextInt(4) == 0 && !mayChangeStamps) {
            options.grid(StreamOptions.Grid.LINEAR).stamps(StreamOptions.Stamps.INPUT);
        }
        return new RandomRule(stages, options);
    }

    private static Stages extend(Stages stages, Random random, int kind) {
        int window = 3 + 2 * random.nextInt(4);
        return switch (kind) {
            case 0 -> stages.median(window);
            case 1 -> stages.average(window);
            case 2 -> stages.despike(window, 3, 0);
            case 3 -> stages.scale(random.nextGaussian(), 1);
            case 4 -> random.nextBoolean() ? stages.smooth(window) : stages.smooth(Duration.ofMillis(window));
            case 5 ->
                stages.filter(
                        IirFilter.butterworth(stages.outputRateHz(), BandType.LOWPASS, 1 + random.nextInt(5), 50));
            default -> stages.resample(stages.outputRateHz() == 500 ? 1000 : 500);
        };
    }
}
