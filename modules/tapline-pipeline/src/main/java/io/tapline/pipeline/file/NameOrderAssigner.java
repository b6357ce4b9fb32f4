package io.tapline.pipeline.file;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.connector.file.src.FileSourceSplit;
import org.apache.flink.connector.file.src.assigners.FileSplitAssigner;
import org.jspecify.annotations.Nullable;

/** Hands out files in the order of their names, with numbers by value: {@code log-9} before {@code log-10}. */
final class NameOrderAssigner implements FileSplitAssigner {
    private static final Pattern NUMBER = Pattern.compile("\\d+");
    private static final int DIGITS = 40;

    private Deque<FileSourceSplit> files = new ArrayDeque<>();

    NameOrderAssigner(Collection<FileSourceSplit> files) {
        addSplits(files);
    }

    @Override
    public Optional<FileSourceSplit> getNext(@Nullable String hostname) {
        return Optional.ofNullable(files.poll());
    }

    @Override
    public void addSplits(Collection<FileSourceSplit> more) {
        record Keyed(String key, FileSourceSplit file) {}
        files = new ArrayDeque<>(Stream.concat(files.stream(), more.stream())
                .map(file -> new Keyed(padded(file.path().getPath()) + "\0" + file.path(), file))
                .sorted(Comparator.comparing(Keyed::key))
                .map(Keyed::file)
                .toList());
    }

    @Override
    public Collection<FileSourceSplit> remainingSplits() {
        return List.copyOf(files);
    }

    private static String padded(String name) {
        return NUMBER.matcher(name)
                .replaceAll(
                        number -> "0".repeat(Math.max(0, DIGITS - number.group().length())) + number.group());
    }
}
