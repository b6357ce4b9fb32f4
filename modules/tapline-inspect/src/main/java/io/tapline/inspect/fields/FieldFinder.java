package io.tapline.inspect.fields;

import io.tapline.design.InvalidInputException;
import io.tapline.inspect.sample.SampledMessages;
import io.tapline.messages.FieldPaths;
import io.tapline.messages.TimeOffset;
import io.tapline.messages.syntax.MessageCursor.Kind;
import io.tapline.recordings.clock.Quantiles;
import io.tapline.recordings.columns.Column;
import io.tapline.recordings.columns.EpochUnits;
import io.tapline.recordings.columns.SensorFinder;
import io.tapline.recordings.columns.SignalFinder;
import io.tapline.recordings.table.CellKind;
import io.tapline.recordings.table.ColumnName;
import io.tapline.recordings.time.TimeFinder;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proposes which fields hold the time, the quality, the sensor's name and the values, in that order. The user's flags
 * come first, then what a standard envelope fixes, and the rest is inferred as for the columns of a file.
 */
public final class FieldFinder {
    private static final int MOST_CLOCKS = 3;
    private static final int MOST_NAMES = 5;
    private static final int MOST_COLUMNS = 16;

    private static final Pattern TAGS = Pattern.compile("tags|labels|dimensions");

    private final DetectedFormat detected;
    private final FieldHints hints;
    private final FieldPaths given;
    private final MessageEnvelope envelope;

    /** The fields that may get a role. */
    private final List<Field> offered;

    private final List<String> fixedValues;
    private final FieldTable table;
    private final TimeFinder times;

    private FieldFinder(DetectedFormat detected, FieldHints hints, MessageEnvelope envelope, List<Field> all) {
        this.detected = detected;
        this.hints = hints;
        this.envelope = envelope;
        given = hints.fields();
        for (String path : envelope.unreadable()) {
            if (all.stream().anyMatch(field -> field.isAt(path))) {
                throw new InvalidInputException("these " + envelope.name() + " messages have " + Text.quoted(path)
                        + ", which a job cannot apply; let the producer resolve it");
            }
        }
        offered = all.stream()
                .filter(field -> (envelope.offers(field) && !Transport.isOutdated(field))
                        || given.all().stream().anyMatch(field::isAt))
                .toList();
        fixedValues = given.values().isEmpty() ? envelope.fields().values() : given.values();
        Optional<FieldTable> found = fixedValues.isEmpty()
                ? ValueFields.table(offered, offered)
                : offered.stream()
                        .filter(field -> fixedValues.stream().anyMatch(field::isAt))
                        .findFirst()
                        .map(field -> new FieldTable(field.scope(), offered));
        table = found.orElseThrow(() -> Guesses.cannotTell(
                "no field holds a measurement" + (given.values().isEmpty() ? "" : " at " + Guesses.quoted(fixedValues)),
                all,
                "--columns"));
        times = new TimeFinder(
                table.columns,
                Stream.of(table.keys(), table.at(List.of(FieldPaths.TIMESTAMP)), fixedValuesByName())
                        .flatMap(List::stream)
                        .toList());
    }

    /** Returns the ways to read the messages, the most likely first. */
    public static List<MessageFields> candidates(SampledMessages messages, DetectedFormat detected, FieldHints hints) {
        List<Field> all = detected.syntax() == null
                ? List.of()
                : FieldCatalog.of(messages, detected, hints.fields().all());
        boolean isInflux = detected.equals(DetectedFormat.INFLUX);
        if (detected.syntax() == null || isInflux || (hints.fields().equals(FieldPaths.DEFAULT) && isOwnFormat(all))) {
            Guesses guesses = new Guesses();
            Optional<Field> time = all.stream()
                    .filter(field -> field.isAt(isInflux ? "*.time" : "time"))
                    .findFirst();
            TimeUnit unit =
                    unitOf(time, hints.timeUnit(), isInflux ? TimeUnit.NANOSECONDS : TimeUnit.MILLISECONDS, guesses);
            return List.of(new MessageFields(
                    detected, "", hints.fields(), unit, hints.zone(), OptionalDouble.empty(), guesses.all()));
        }
        MessageEnvelope envelope = MessageEnvelope.of(all);
        List<String> known = Stream.concat(hints.fields().all().stream(), envelope.fields().all().stream())
                .toList();
        return new FieldFinder(
                        detected,
                        hints,
                        envelope,
                        envelope.equals(MessageEnvelope.NONE) ? all : FieldCatalog.of(messages, detected, known))
                .candidates();
    }

    private static boolean isOwnFormat(List<Field> all) {
        List<String> paths = all.stream()
                .map(Field::path)
                .filter(path -> !FieldPaths.isFromKafka(path))
                .toList();
        return paths.containsAll(List.of("sensor", "time"))
                && paths.stream().anyMatch(path -> path.startsWith("value"))
                && paths.stream().allMatch(path -> path.matches("sensor|time|value|(values|flags)(\\.\\d+)?"));
    }

    /** Tries other names before other times, because a time of arrival would hide that series are mixed. */
    private List<MessageFields> candidates() {
        List<MessageClock> clocks = clocks();
        List<MessageFields> candidates = new ArrayList<>();
        boolean mayBeMixed = false;
        for (MessageClock clock : clocks.subList(0, Math.min(MOST_CLOCKS, clocks.size()))) {
            boolean isFirst = candidates.isEmpty();
            if (!mayBeMixed || clock.columns().stream().noneMatch(column -> MessageClock.isArrival(table, column))) {
                List<List<Column>> names = names(clock);
                names.stream()
                        .limit(isFirst ? MOST_NAMES : 1)
                        .map(name -> describe(clock, name, clocks, names))
                        .forEach(candidates::add);
                mayBeMixed |= clock.columns().stream()
                                .limit(1)
                                .allMatch(time -> table.columns.trend(time).advances())
                        && table.columns.haveRepeats(Stream.of(clock.columns(), names.get(0), table.keys())
                                .flatMap(List::stream)
                                .toList());
            }
        }
        return candidates;
    }

    private List<MessageClock> clocks() {
        List<Column> numbers = table.all().stream()
                .filter(column -> !table.field(column).holdsTimes())
                .toList();
        Field value = ValueFields.measurements(table, numbers, List.of()).stream()
                .map(table::field)
                .findFirst()
                .orElse(table.scope);
        List<MessageClock> clocks = new ArrayList<>(MessageClock.candidates(table, times, value));
        String fixed = envelope.fields().time();
        if (fixed != null && !table.at(List.of(fixed)).isEmpty()) {
            // Only a time in the user's own payload can be better than the standard's.
            clocks.removeIf(clock -> envelope.fields().all().stream()
                            .anyMatch(table.field(clock.columns().get(0))::isAt)
                    || !table.field(clock.columns().get(0)).holdsTimes());
            clocks.add(MessageClock.at(table, fixed, envelope.fields().timeOffset()));
        }
        if (!table.at(List.of(FieldPaths.TIMESTAMP)).isEmpty()) {
            clocks.add(MessageClock.at(table, FieldPaths.TIMESTAMP, null));
        }
        String wanted = given.time();
        if (wanted != null) {
            clocks.removeIf(clock -> !clock.path().equals(wanted));
            clocks = List.of(clocks.isEmpty() ? MessageClock.at(table, wanted, null) : clocks.get(0));
        }
        if (clocks.isEmpty()) {
            throw Guesses.cannotTell("no field holds a time", offered, "--time");
        }
        Optional<Column> age = clocks.get(0).age(table);
        if (age.isPresent() && wanted == null) {
            throw new InvalidInputException(
                    "each reading is dated by its age, "
                            + Text.quoted(table.field(age.get()).path())
                            + ", which a job cannot subtract; let the producer send times, or negative offsets for --time-offset");
        }
        return given.timeOffset() == null
                ? clocks
                : List.of(MessageClock.at(table, clocks.get(0).path(), given.timeOffset()));
    }

    private List<List<Column>> names(MessageClock clock) {
        List<String> wanted = given.sensorParts();
        if (wanted != null) {
            return List.of(table.at(wanted));
        }
        List<Column> free = free(clock);
        List<Column> numbers =
                fixedValues.isEmpty() ? ValueFields.measurements(table, free, List.of()) : table.at(fixedValues);
        List<Column> taken = new ArrayList<>(table.all());
        taken.removeAll(free.stream()
                .filter(column -> !numbers.contains(column) || (numbers.size() > 1 && fixedValues.isEmpty()))
                .toList());
        // A radio channel changes from message to message, and a list of names is no name.
        free.stream()
                .filter(column -> (Transport.isBesideLinkFigure(table.field(column))
                                && !column.name().isDevice()
                                && !column.name().key().endsWith("id")
                                && !column.name().key().equals("name"))
                        || table.field(column).isInListOfText())
                .forEach(taken::add);
        quality(free).ifPresent(quality -> taken.addAll(table.at(List.of(quality.path()))));
        List<Column> known = new ArrayList<>(table.keys());
        for (Column part : table.at(Objects.requireNonNullElse(envelope.fields().sensorParts(), List.of()))) {
            if (!table.isUsual(part)) {
                throw new InvalidInputException("only some of these " + envelope.name() + " readings have "
                        + Text.quoted(table.field(part).path())
                        + ", so no job can name them all; --sensor chooses other fields");
            }
            known.add(part);
        }
        free.stream()
                .filter(column -> isTag(column) && !known.contains(column) && table.isUsual(column))
                .forEach(known::add);
        return new SensorFinder(table.columns, clock.columns(), taken)
                .candidates(known).stream()
                        .map(name -> name.stream()
                                .filter(table.all()::contains)
                                .sorted(Comparator.comparing((Column part) -> !FieldPaths.isFromKafka(
                                                table.field(part).path()))
                                        .thenComparing(this::isTag)
                                        .thenComparing(part ->
                                                table.field(part).scope().steps.size())
                                        .thenComparing(part -> !part.name().isDevice() || isTag(part))
                                        .thenComparing(Column::index))
                                .toList())
                        .toList();
    }

    private MessageFields describe(
            MessageClock found, List<Column> name, List<MessageClock> clocks, List<List<Column>> names) {
        Guesses guesses = new Guesses();
        if (given.time() == null) {
            guesses.time(found, clocks);
        }
        TimeUnit unit = unitOf(
                found.columns().stream().map(table::field).findFirst(),
                Optional.ofNullable(hints.timeUnit()).orElse(envelope.timeUnit()),
                TimeUnit.MILLISECONDS,
                guesses);
        List<Column> series =
                Stream.concat(name.stream(), table.keys().stream()).toList();
        MessageClock clock = found.withOffsetUnit(table, series, unit, hints.timeOffsetUnit());
        TimeOffset offset = clock.offset();
        if (offset != null
                && !offset.equals(found.offset())
                && hints.timeOffsetUnit() == null
                && !offset.equals(envelope.fields().timeOffset())
                && clock.columns().get(1).name().timeUnit() == null) {
            guesses.offsetUnit(offset);
        }
        List<Column> free = new ArrayList<>(free(clock));
        free.removeAll(name);
        Optional<QualityField> quality = quality(free);
        quality.ifPresent(one -> free.removeAll(table.at(List.of(one.path()))));
        List<Column> measured =
                fixedValues.isEmpty() ? ValueFields.measurements(table, free, series) : table.at(fixedValues);
        List<String> values = fixedValues.isEmpty() ? valuePaths(measured) : fixedValues;
        List<String> sensor = Objects.requireNonNullElse(given.sensorParts(), table.paths(name));
        if (series.isEmpty() && given.sensorParts() == null) {
            guesses.oneSensor();
            sensor = table.at(List.of(FieldPaths.TIMESTAMP)).isEmpty() ? List.of() : List.of(FieldPaths.TOPIC);
        }
        guesses.passedOver(table.paths(names.stream()
                .flatMap(List::stream)
                .filter(part -> !name.contains(part))
                .distinct()
                .toList()));
        FieldPaths fields = new FieldPaths(
                sensor,
                clock.path(),
                offset,
                values,
                quality.map(QualityField::path).orElse(null),
                quality.map(QualityField::good).orElse(List.of()));
        if (given.values().isEmpty() && !values.isEmpty()) {
            guesses.leftOut(offered, fields, measured.stream().map(table::field).toList());
        }
        return new MessageFields(
                detected,
                envelope.name(),
                fields,
                unit,
                hints.zone(),
                statedRate(clock, series, guesses),
                guesses.all());
    }

    /** The stamps of blocks show their rate only if no pause lies between them, so a stated rate is the better witness. */
    private OptionalDouble statedRate(MessageClock clock, List<Column> series, Guesses guesses) {
        boolean rowsShareTime = clock.columns().stream().noneMatch(table::isInEachRow)
                && series.stream().noneMatch(part -> table.keys().contains(part) || table.isInEachRow(part));
        if (rowsShareTime && table.scope.parent != null && table.scope.parent.longest > 1) {
            guesses.sharedTime(table.scope.path());
        } else if (table.all().stream().noneMatch(Column::packets)) {
            return OptionalDouble.empty();
        }
        SignalFinder signals = new SignalFinder(table.columns, series);
        return table.all().stream()
                .filter(column ->
                        signals.statesRate(column) && !column.name().key().matches(".*(interval|period|dt|khz).*"))
                .map(column -> guesses.statedRate(table.field(column)))
                .findFirst()
                .orElse(OptionalDouble.empty());
    }

    /** Infers the unit from the size of the numbers, or else from the field's name. */
    private static TimeUnit unitOf(Optional<Field> time, @Nullable TimeUnit known, TimeUnit usual, Guesses guesses) {
        if (known != null || time.isEmpty() || time.get().kind() != CellKind.NUMBER) {
            return Objects.requireNonNullElse(known, usual);
        }
        double middle = Quantiles.median(time.get().numbers());
        return Optional.ofNullable(EpochUnits.of(middle))
                .or(() -> Optional.ofNullable(new ColumnName(time.get().name()).timeUnit()))
                .orElseGet(() -> guesses.timeUnit(middle, usual));
    }

    private Optional<QualityField> quality(List<Column> free) {
        Function<FieldPaths, Optional<QualityField>> fixedBy =
                fields -> Optional.ofNullable(fields.quality()).map(path -> new QualityField(path, fields.good()));
        List<Column> others = free.stream()
                .filter(column ->
                        !fixedValuesByName().contains(column) && !Transport.describesJourney(table.field(column)))
                .toList();
        return fixedBy.apply(given)
                .or(() -> fixedBy.apply(envelope.fields()))
                .or(() -> QualityField.find(table, others));
    }

    private List<String> valuePaths(List<Column> values) {
        if (values.isEmpty()) {
            throw Guesses.cannotTell("no field holds a measurement", offered, "--columns");
        }
        List<Field> fields = values.stream().map(table::field).toList();
        if (!detected.equals(DetectedFormat.CSV)) {
            return ValueFields.paths(fields, offered);
        }
        // If the job names no values, it reads the remaining cells of a line as a block of samples.
        boolean isBlock = fields.size() > MOST_COLUMNS || fields.stream().anyMatch(value -> value.presence() < 0.99);
        return isBlock ? List.of() : table.paths(values);
    }

    private List<Column> fixedValuesByName() {
        return table.at(
                fixedValues.stream().filter(path -> !path.endsWith(Field.STAR)).toList());
    }

    /** The columns that are no part of any time. */
    private List<Column> free(MessageClock clock) {
        return table.all().stream()
                .filter(column -> !clock.columns().contains(column)
                        && !times.tellsTime(column)
                        && !table.field(column).path().equals(FieldPaths.TIMESTAMP))
                .toList();
    }

    private boolean isTag(Column column) {
        return table.field(column).isUnder(name -> name.matches(TAGS))
                && !table.field(column).isStar()
                && !table.field(column).kinds.contains(Kind.NUMBER)
                && !table.field(column).scope().equals(table.field(column).parent);
    }
}
