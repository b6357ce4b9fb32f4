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
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * Sensors that are alike enough to share one rule. The first member has the most samples. A <em>family</em> is a set of
 * sensors whose names differ only in their numbers, such as pump-1 and pump-2.
 */
public final class SensorGroup {
    /** With fewer samples the kind of clock is unreliable, so the sensor is grouped by its family instead. */
    private static final int ENOUGH_SAMPLES = 30;

    /**
     * If this many sensors of a family show a few spikes each, the others are assumed to have spikes that the sample
     * missed.
     */
    private static final int MANY_SENSORS = 5;

    private static final int FEW_SPIKES = 3;
    private static final double RATE_SLACK = 0.01;
    private static final double UNEVEN_FACTOR = 3;

    /** The findings that must be equal within a group. */
    private record GroupKey(
            Kind kind,
            boolean needsTolerance,
            boolean onChange,
            List<Double> excluded,
            List<String> wrap,
            boolean spikes,
            int mainsHz) {
        static GroupKey of(ClockFindings clock, ValueFindings values) {
            return new GroupKey(
                    clock.kind(),
                    clock.toleranceNanos() > 0,
                    values.onChange(),
                    values.excluded(),
                    values.wrap(),
                    values.spikes().count() > 0,
                    values.hum().mainsHz());
        }

        GroupKey withSpikes() {
            return new GroupKey(kind, needsTolerance, onChange, excluded, wrap, true, mainsHz);
        }
    }

    private final List<SensorFindings> members = new ArrayList<>();
    private final ClockFindings clock;
    private final GroupKey key;

    /**
     * The group's {@code min-spike} must lie above all its sensors' ordinary variation, and below their smallest spike.
     */
    private double ordinary;

    private double leastSpike = Double.POSITIVE_INFINITY;

    private SensorGroup(ClockFindings clock, ValueFindings values) {
        this.clock = clock;
        key = GroupKey.of(clock, values);
    }

    /** Returns the groups, smallest first. The list is empty if no sensor shows a rate. */
    public static List<SensorGroup> of(List<SensorFindings> sensors) {
        List<SensorFindings> longestFirst = sensors.stream()
                .sorted(Comparator.comparingInt(sensor -> -sensor.samples()))
                .toList();
        List<SensorGroup> groups = new ArrayList<>();
        longestFirst.forEach(sensor -> place(sensor, groups));
        groups.forEach(group -> group.absorbSensorsWithoutSpikes(groups));
        Map<String, SensorGroup> familyGroups = familyGroups(groups);
        groups.forEach(group -> group.moveShortSensorsToFamily(familyGroups));
        groups.removeIf(group -> group.members.isEmpty());
        groups.sort(Comparator.comparingInt(group -> group.members.size()));
        for (SensorFindings sensor : longestFirst) {
            if (sensor.clock() == null && !groups.isEmpty()) {
                SensorGroup familyGroup = familyGroups.get(family(sensor));
                (groups.contains(familyGroup) ? Objects.requireNonNull(familyGroup) : groups.get(groups.size() - 1))
                        .members.add(sensor);
            }
        }
        return groups;
    }

    public List<SensorFindings> members() {
        return members;
    }

    ClockFindings clock() {
        return clock;
    }

    double ordinary() {
        return ordinary;
    }

    double leastSpike() {
        return leastSpike;
    }

    private static void place(SensorFindings sensor, List<SensorGroup> groups) {
        ClockFindings clock = sensor.clock();
        if (clock == null) {
            return;
        }
        GroupKey key = GroupKey.of(clock, sensor.values());
        SensorGroup group = groups.stream()
                .filter(one -> one.key.equals(key) && one.suits(sensor, clock))
                .findFirst()
                .orElseGet(() -> new SensorGroup(clock, sensor.values()));
        if (group.members.isEmpty()) {
            groups.add(group);
        }
        group.add(sensor);
    }

    private boolean add(SensorFindings sensor) {
        ordinary = Math.max(ordinary, sensor.values().spikes().ordinary());
        leastSpike = Math.min(leastSpike, sensor.values().spikes().least());
        return members.add(sensor);
    }

    /**
     * Takes in sensors of the same families that differ only in having shown no spike, if despiking would not harm
     * them.
     */
    private void absorbSensorsWithoutSpikes(List<SensorGroup> groups) {
        Map<String, IntSummaryStatistics> spikes = members.stream()
                .collect(Collectors.groupingBy(SensorGroup::family, Collectors.summarizingInt(sensor -> sensor.values()
                        .spikes()
                        .count())));
        spikes.values().removeIf(counts -> counts.getCount() < MANY_SENSORS || counts.getAverage() >= FEW_SPIKES);
        for (SensorGroup calm : groups) {
            if (!calm.key.spikes && calm.key.withSpikes().equals(key)) {
                calm.members.removeIf(sensor -> spikes.containsKey(family(sensor))
                        && sensor.values().spikes().ordinary() < leastSpike / 2
                        && suits(sensor, Objects.requireNonNull(sensor.clock()))
                        && add(sensor));
            }
        }
    }

    private boolean suits(SensorFindings sensor, ClockFindings other) {
        // With the group's rate, the last sample of a block must still be within half a period of its true time.
        double slack = Math.min(RATE_SLACK, 0.1 / other.blockSize()) + 0.25 / sensor.samples();
        SpikeFindings spikes = sensor.values().spikes();
        return isNear(other, key.kind == Kind.UNEVEN ? UNEVEN_FACTOR : 1 + slack)
                && Math.max(ordinary, spikes.ordinary()) < Math.min(leastSpike, spikes.least());
    }

    private boolean isNear(ClockFindings other, double factor) {
        return other.rateHz() <= factor * clock.rateHz() && clock.rateHz() <= factor * other.rateHz();
    }

    /** For each family of names, the group that has most of it. */
    private static Map<String, SensorGroup> familyGroups(List<SensorGroup> groups) {
        Map<String, SensorGroup> familyGroups = new HashMap<>();
        Map<String, Integer> most = new HashMap<>();
        for (SensorGroup group : groups) {
            Map<String, Integer> counts = new HashMap<>();
            group.members.forEach(sensor -> counts.merge(family(sensor), 1, Integer::sum));
            counts.forEach((family, count) -> {
                if (count > most.getOrDefault(family, 0)) {
                    most.put(family, count);
                    familyGroups.put(family, group);
                }
            });
        }
        return familyGroups;
    }

    private void moveShortSensorsToFamily(Map<String, SensorGroup> familyGroups) {
        members.removeIf(sensor -> {
            SensorGroup familyGroup = familyGroups.getOrDefault(family(sensor), this);
            return !familyGroup.equals(this) && familyGroup.adopts(sensor) && familyGroup.members.add(sensor);
        });
    }

    /** A sensor with few samples joins its family's group if the rates are roughly the same. */
    private boolean adopts(SensorFindings sensor) {
        ClockFindings own = sensor.clock();
        return own != null
                && sensor.samples() < ENOUGH_SAMPLES
                && key.excluded.equals(sensor.values().excluded())
                && isNear(own, key.kind == Kind.UNEVEN ? UNEVEN_FACTOR * UNEVEN_FACTOR : 1 + 3.0 / sensor.samples());
    }

    private static String family(SensorFindings sensor) {
        return sensor.sensor().replaceAll("\\d+", "0");
    }
}
