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

/** Sensors that one rule suits. The first has the most samples. */
public final class SensorGroup {
    /** With fewer samples, chance decides the kind of clock, and a name says more. */
    private static final int ENOUGH_SAMPLES = 30;

    /** If so many of a family show spikes, and only a few each, it is chance that the others show none. */
    private static final int MANY_SENSORS = 5;

    private static final int FEW_SPIKES = 3;
    private static final double RATE_SLACK = 0.01;
    private static final double UNEVEN_FACTOR = 3;

    /** What must be equal within a group. */
    private record Needs(
            Kind kind,
            boolean strays,
            boolean onChange,
            List<Double> excluded,
            List<String> wrap,
            boolean spikes,
            int mainsHz) {
        static Needs of(ClockFindings clock, ValueFindings values) {
            return new Needs(
                    clock.kind(),
                    clock.toleranceNanos() > 0,
                    values.onChange(),
                    values.excluded(),
                    values.wrap(),
                    values.spikes().count() > 0,
                    values.hum().mainsHz());
        }

        Needs withSpikes() {
            return new Needs(kind, strays, onChange, excluded, wrap, true, mainsHz);
        }
    }

    private final List<SensorFindings> members = new ArrayList<>();
    private final ClockFindings clock;
    private final Needs needs;

    /** One min-spike must lie between these for all. */
    private double ordinary;

    private double leastSpike = Double.POSITIVE_INFINITY;

    private SensorGroup(ClockFindings clock, ValueFindings values) {
        this.clock = clock;
        needs = Needs.of(clock, values);
    }

    /** The groups, smallest first. Empty if no sensor shows a rate. */
    public static List<SensorGroup> of(List<SensorFindings> sensors) {
        List<SensorFindings> longestFirst = sensors.stream()
                .sorted(Comparator.comparingInt(sensor -> -sensor.samples()))
                .toList();
        List<SensorGroup> groups = new ArrayList<>();
        longestFirst.forEach(sensor -> place(sensor, groups));
        groups.forEach(group -> group.takeSparedOnes(groups));
        Map<String, SensorGroup> homes = homes(groups);
        groups.forEach(group -> group.handOverShortOnes(homes));
        groups.removeIf(group -> group.members.isEmpty());
        groups.sort(Comparator.comparingInt(group -> group.members.size()));
        for (SensorFindings sensor : longestFirst) {
            if (sensor.clock() == null && !groups.isEmpty()) {
                SensorGroup home = homes.get(family(sensor));
                (groups.contains(home) ? Objects.requireNonNull(home) : groups.get(groups.size() - 1))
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
        Needs needs = Needs.of(clock, sensor.values());
        SensorGroup group = groups.stream()
                .filter(one -> one.needs.equals(needs) && one.suits(sensor, clock))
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

    /** Takes the sensors of its families that differ only in having had no spike yet, if despike leaves them alone. */
    private void takeSparedOnes(List<SensorGroup> groups) {
        Map<String, IntSummaryStatistics> spikes = members.stream()
                .collect(Collectors.groupingBy(SensorGroup::family, Collectors.summarizingInt(sensor -> sensor.values()
                        .spikes()
                        .count())));
        spikes.values().removeIf(counts -> counts.getCount() < MANY_SENSORS || counts.getAverage() >= FEW_SPIKES);
        for (SensorGroup calm : groups) {
            if (!calm.needs.spikes && calm.needs.withSpikes().equals(needs)) {
                calm.members.removeIf(sensor -> spikes.containsKey(family(sensor))
                        && sensor.values().spikes().ordinary() < leastSpike / 2
                        && suits(sensor, Objects.requireNonNull(sensor.clock()))
                        && add(sensor));
            }
        }
    }

    private boolean suits(SensorFindings sensor, ClockFindings other) {
        // A block's last sample must still be within half a period of its place.
        double slack = Math.min(RATE_SLACK, 0.1 / other.blockSize()) + 0.25 / sensor.samples();
        SpikeFindings spikes = sensor.values().spikes();
        return isNear(other, needs.kind == Kind.UNEVEN ? UNEVEN_FACTOR : 1 + slack)
                && Math.max(ordinary, spikes.ordinary()) < Math.min(leastSpike, spikes.least());
    }

    private boolean isNear(ClockFindings other, double factor) {
        return other.rateHz() <= factor * clock.rateHz() && clock.rateHz() <= factor * other.rateHz();
    }

    /** For each family of names, the group that has most of it. */
    private static Map<String, SensorGroup> homes(List<SensorGroup> groups) {
        Map<String, SensorGroup> homes = new HashMap<>();
        Map<String, Integer> most = new HashMap<>();
        for (SensorGroup group : groups) {
            Map<String, Integer> counts = new HashMap<>();
            group.members.forEach(sensor -> counts.merge(family(sensor), 1, Integer::sum));
            counts.forEach((family, count) -> {
                if (count > most.getOrDefault(family, 0)) {
                    most.put(family, count);
                    homes.put(family, group);
                }
            });
        }
        return homes;
    }

    private void handOverShortOnes(Map<String, SensorGroup> homes) {
        members.removeIf(sensor -> {
            SensorGroup home = homes.getOrDefault(family(sensor), this);
            return !home.equals(this) && home.adopts(sensor) && home.members.add(sensor);
        });
    }

    /** A short sensor joins its family if the rates are roughly the same. */
    private boolean adopts(SensorFindings sensor) {
        ClockFindings own = sensor.clock();
        return own != null
                && sensor.samples() < ENOUGH_SAMPLES
                && needs.excluded.equals(sensor.values().excluded())
                && isNear(own, needs.kind == Kind.UNEVEN ? UNEVEN_FACTOR * UNEVEN_FACTOR : 1 + 3.0 / sensor.samples());
    }

    private static String family(SensorFindings sensor) {
        return sensor.sensor().replaceAll("\\d+", "0");
    }
}
