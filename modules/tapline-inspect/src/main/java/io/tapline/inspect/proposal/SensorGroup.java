package io.tapline.inspect.proposal;

import io.tapline.inspect.findings.ClockFindings;
import io.tapline.inspect.findings.SensorFindings;
import io.tapline.inspect.findings.SpikeFindings;
import io.tapline.inspect.findings.ValueFindings;
import io.tapline.recordings.clock.ClockEstimate.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Sensors that are alike enough to share one rule. The first member has the most samples. A <em>family</em> is a set of
 * sensors whose names differ only in their numbers, such as pump-1 and pump-2.
 */
public final class SensorGroup {
    /** If this many of a family show a few spikes each, the others are assumed to have spikes that the sample missed. */
    private static final int MANY_SENSORS = 5;

    private static final int FEW_SPIKES = 3;
    private static final double RATE_SLACK = 0.01;
    private static final double UNEVEN_FACTOR = 3;

    /** What the members need, apart from despiking. {@code kind} is null without a rate. */
    record Needs(
            @Nullable Kind kind,
            boolean tolerance,
            boolean holds,
            int mainsHz,
            List<Double> excluded,
            List<String> wrap) {
        static final Needs NOTHING = new Needs(null, false, false, 0, List.of(), List.of());

        static Needs of(ValueFindings values, @Nullable ClockFindings clock) {
            // Only a stage or a rate computes anything from an angle.
            List<String> wrap = clock != null || values.spikes().count() > 0 ? values.wrap() : List.of();
            return clock == null
                    ? new Needs(null, false, false, 0, values.excluded(), wrap)
                    : new Needs(
                            clock.kind(),
                            clock.toleranceNanos() > 0,
                            clock.kind() == Kind.UNEVEN && (values.onChange() || values.isState()),
                            values.hum().mainsHz(),
                            values.excluded(),
                            wrap);
        }
    }

    private final List<SensorFindings> members = new ArrayList<>();
    private final @Nullable ClockFindings clock;
    private final Needs needs;

    /** The group's {@code min-spike} must lie above all its sensors' ordinary variation, and below their least spike. */
    private double ordinary;

    private double leastSpike = Double.POSITIVE_INFINITY;

    private SensorGroup(@Nullable ClockFindings clock, Needs needs) {
        this.clock = clock;
        this.needs = needs;
    }

    /** Returns the groups, smallest first, and then the sensors that need nothing. That last group may be empty. */
    public static List<SensorGroup> of(List<SensorFindings> sensors) {
        List<SensorGroup> groups = grouped(sensors, sensor -> sensor.needsRate() ? sensor.clock() : null);
        SensorGroup rest = groups.stream()
                .filter(group -> group.needs.equals(Needs.NOTHING) && !group.despikes())
                .findFirst()
                .orElseGet(() -> new SensorGroup(null, Needs.NOTHING));
        groups.remove(rest);
        groups.add(rest);
        groups.forEach(group -> group.absorbSensorsWithoutSpikes(groups));
        moveFewBlocksToFamily(groups);
        groups.remove(rest);
        groups.removeIf(group -> group.members.isEmpty());
        groups.sort(Comparator.comparingInt(group -> group.members.size()));
        groups.add(rest);
        groups.forEach(group -> group.members.sort(Comparator.comparingInt(sensor -> -sensor.samples())));
        return groups;
    }

    /** Groups sensors as if each needed its rate, for the offers that do. */
    static List<SensorGroup> withRates(List<SensorFindings> sensors) {
        return grouped(sensors, SensorFindings::clock);
    }

    /** Taking the sensors in the order of their least spike gives the fewest values of {@code min-spike}. */
    private static List<SensorGroup> grouped(
            List<SensorFindings> sensors, Function<SensorFindings, @Nullable ClockFindings> ruleClock) {
        List<SensorFindings> inOrder = new ArrayList<>(sensors);
        inOrder.sort(Comparator.comparingDouble(
                        (SensorFindings sensor) -> sensor.values().spikes().least())
                .thenComparingInt(sensor -> -sensor.samples()));
        List<SensorGroup> groups = new ArrayList<>();
        for (SensorFindings sensor : inOrder) {
            ClockFindings clock = ruleClock.apply(sensor);
            Needs needs = Needs.of(sensor.values(), clock);
            boolean hasSpikes = sensor.values().spikes().count() > 0;
            SensorGroup group = groups.stream()
                    .filter(one -> one.needs.equals(needs) && one.despikes() == hasSpikes && one.suits(sensor))
                    .findFirst()
                    .orElseGet(() -> new SensorGroup(clock, needs));
            if (group.members.isEmpty()) {
                groups.add(group);
            }
            group.add(sensor);
        }
        return groups;
    }

    public List<SensorFindings> members() {
        return members;
    }

    /** The clock that the members' are near; null if the rule has no rate. */
    @Nullable
    ClockFindings clock() {
        return clock;
    }

    Needs needs() {
        return needs;
    }

    double ordinary() {
        return ordinary;
    }

    double leastSpike() {
        return leastSpike;
    }

    private boolean despikes() {
        return leastSpike < Double.POSITIVE_INFINITY;
    }

    private boolean add(SensorFindings sensor) {
        ordinary = Math.max(ordinary, ordinaryOf(sensor));
        leastSpike = Math.min(leastSpike, sensor.values().spikes().least());
        return members.add(sensor);
    }

    private double ordinaryOf(SensorFindings sensor) {
        SpikeFindings spikes = sensor.values().spikes();
        return Math.max(spikes.ordinary(), clock == null ? spikes.causal().ordinary() : 0);
    }

    private boolean suits(SensorFindings sensor) {
        ClockFindings own = sensor.clock();
        if (clock != null && own != null) {
            // With the group's rate, the last sample of a block must still be within half a period of its true time.
            double slack = Math.min(RATE_SLACK, 0.1 / own.blockSize()) + 0.25 / sensor.samples();
            double factor = Math.max(own.rateHz() / clock.rateHz(), clock.rateHz() / own.rateHz());
            if (factor > (clock.kind() == Kind.UNEVEN ? UNEVEN_FACTOR : 1 + slack)) {
                return false;
            }
        }
        // The margin is for the signal's movements that the sample does not show.
        return !despikes() || 1.25 * ordinaryOf(sensor) < leastSpike;
    }

    /** Takes in sensors of the same families that only showed no spike, if despiking would not harm them. */
    private void absorbSensorsWithoutSpikes(List<SensorGroup> groups) {
        if (!despikes()) {
            return;
        }
        Map<String, IntSummaryStatistics> spikes = members.stream()
                .collect(Collectors.groupingBy(SensorGroup::family, Collectors.summarizingInt(sensor -> sensor.values()
                        .spikes()
                        .count())));
        spikes.values().removeIf(counts -> counts.getCount() < MANY_SENSORS || counts.getAverage() >= FEW_SPIKES);
        for (SensorGroup calm : groups) {
            if (!calm.despikes() && calm.needs.equals(needs)) {
                calm.members.removeIf(sensor -> spikes.containsKey(family(sensor))
                        && !sensor.values().isState()
                        && ordinaryOf(sensor) < leastSpike / 2
                        && suits(sensor)
                        && add(sensor));
            }
        }
    }

    /** Blocks cannot do without a rate. If a sensor sent too few to show its own, its family's is the best guess. */
    private static void moveFewBlocksToFamily(List<SensorGroup> groups) {
        Map<String, SensorGroup> families = new HashMap<>();
        groups.stream()
                .sorted(Comparator.comparingInt(group -> group.members.size()))
                .forEach(group -> group.members.stream()
                        .filter(sensor -> sensor.sendsBlocks() && !hasFewBlocks(sensor))
                        .forEach(sensor -> families.put(family(sensor), group)));
        for (SensorGroup group : groups) {
            group.members.removeIf(sensor -> {
                SensorGroup family = families.getOrDefault(family(sensor), group);
                return hasFewBlocks(sensor) && !family.equals(group) && family.members.add(sensor);
            });
        }
    }

    private static boolean hasFewBlocks(SensorFindings sensor) {
        return sensor.sendsBlocks() && sensor.arrivals().ordered().size() < 3 && !sensor.isRateGiven();
    }

    private static String family(SensorFindings sensor) {
        return sensor.sensor().replaceAll("\\d+", "0");
    }
}
