package io.tapline.embedded;

import io.tapline.design.InvalidInputException;
import io.tapline.pipeline.Input;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.apache.flink.util.FileUtils;

/**
 * A job's {@code checkpoints.dir}, held by one run at a time.
 *
 * <pre>
 * run-3/chk-57/        Flink's checkpoints, a folder for each run
 * run-3/savepoint-…/   where that run was stopped
 * run-3/ended          its job came to an end: at the savepoint, or else at the end of the input
 * latest               the last snapshot known to be complete, with its checksum
 * finished             the input was read to its end
 * source               from Tapline 0.1, whose snapshots lack it: the topic with its id
 * lock
 * </pre>
 *
 * Flink's files alone cannot tell a checkpoint that lost its metadata from one that a kill cut short; {@code latest}
 * can.
 */
final class CheckpointFolder implements AutoCloseable {
    private static final String METADATA = "_metadata";
    private static final String ENDED = "ended";
    private static final Pattern RUN = Pattern.compile("run-(\\d{1,9})");
    private static final Pattern SNAPSHOT = Pattern.compile(RUN + "/(?:chk-(\\d{1,18})|savepoint-[-\\w]+)");
    private static final Pattern NOTE = Pattern.compile("(" + SNAPSHOT + ") (?<checksum>\\p{XDigit}+)\\s*");

    /** Closing any second channel to the lock file would release this process's lock. */
    private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel lock;
    private final Path latest;
    private final Path finished;
    private final Path source;

    /** A checkpoint or a savepoint. A savepoint ends its run, so it sorts after all checkpoints of that run. */
    private record Snapshot(String name, int run, long checkpoint) {
        static final Comparator<Snapshot> BY_AGE =
                Comparator.comparingInt(Snapshot::run).thenComparingLong(Snapshot::checkpoint);

        boolean isSavepointOf(int number) {
            return run == number && checkpoint == Long.MAX_VALUE;
        }

        static Optional<Snapshot> named(String name) {
            Matcher parts = SNAPSHOT.matcher(name);
            if (!parts.matches()) {
                return Optional.empty();
            }
            long checkpoint = parts.group(2) == null ? Long.MAX_VALUE : Long.parseLong(parts.group(2));
            return Optional.of(new Snapshot(name, Integer.parseInt(parts.group(1)), checkpoint));
        }
    }

    private CheckpointFolder(Path folder, FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
        latest = folder.resolve("latest");
        finished = folder.resolve("finished");
        source = folder.resolve("source");
    }

    /** Locks the folder. The operating system releases the lock however the process ends. */
    static CheckpointFolder lock(Path path) throws IOException {
        if (Files.isRegularFile(path)) {
            throw new InvalidInputException("checkpoints.dir must be a folder, but " + path + " is a file");
        }
        Path folder = Files.createDirectories(path).toRealPath();
        if (HELD_HERE.add(folder)) {
            FileChannel lock =
                    FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() != null) {
                return new CheckpointFolder(folder, lock);
            }
            lock.close();
            HELD_HERE.remove(folder);
        }
        throw new InvalidInputException(
                "another run is using " + path + "; stop it, or give this job a checkpoints.dir of its own");
    }

    boolean isFinished() throws IOException {
        Optional<Path> last = runs().stream().max(Comparator.comparingInt(CheckpointFolder::number));
        if (last.isEmpty() || !Files.exists(last.get().resolve(ENDED))) {
            return Files.exists(finished);
        }
        return completeSnapshots().stream().noneMatch(snapshot -> snapshot.isSavepointOf(number(last.get())));
    }

    /** The file that marks the end of a run's job. It is written before Flink deletes the checkpoints. */
    static Path finishMarker(Path run) {
        return run.resolve(ENDED);
    }

    /** The newest complete snapshot. It is an error if a newer one was complete once, or if this one has changed. */
    Optional<Path> newest() throws IOException {
        Optional<Snapshot> newest = completeSnapshots().stream().max(Snapshot.BY_AGE);
        if (Files.exists(latest)) {
            Matcher note = NOTE.matcher(new String(Files.readAllBytes(latest), StandardCharsets.UTF_8));
            if (!note.matches()) {
                throw damaged(latest, "it does not name a checkpoint");
            }
            Snapshot noted = Snapshot.named(note.group(1)).orElseThrow();
            Path path = folder.resolve(noted.name());
            if (newest.isEmpty() || Snapshot.BY_AGE.compare(newest.get(), noted) < 0) {
                throw damaged(path, "it was complete, but its " + METADATA + " is gone");
            }
            if (newest.get().equals(noted) && !checksum(path).equals(note.group("checksum"))) {
                throw damaged(path, "its files have changed since they were written");
            }
        }
        return newest.map(snapshot -> folder.resolve(snapshot.name()));
    }

    static InvalidInputException damaged(Path snapshot, String why) {
        return new InvalidInputException("the checkpoint " + snapshot + " is damaged: " + why
                + ". Put it back from a backup, or start over with --fresh");
    }

    /**
     * Refuses to resume a snapshot of Tapline 0.1 on a different topic of the same name. Later snapshots hold the
     * topic's id, so the job checks those itself.
     */
    void refuseReplacedTopic(Input input) throws IOException, InterruptedException {
        String topic = input.name();
        String before = Files.exists(source) ? Files.readString(source, StandardCharsets.ISO_8859_1) : "";
        if (before.startsWith(topic + " ")
                && input.identity()
                        .filter(id -> !before.equals(topic + " " + id + "\n"))
                        .isPresent()) {
            throw new InvalidInputException("topic " + topic + " is not the one that the last run read: it was created"
                    + " anew, or is on another cluster, and the saved offsets would skip its messages. Start over with"
                    + " --fresh; or, if its offsets are the same, delete " + source);
        }
    }

    /** A folder for this run's snapshots, numbered after all earlier ones. */
    Path newRun() throws IOException {
        int last = runs().stream().mapToInt(CheckpointFolder::number).max().orElse(0);
        return Files.createDirectory(folder.resolve("run-" + (last + 1)));
    }

    /** Notes that a snapshot is complete, and deletes the earlier runs, which it does not depend on. */
    void completed(Path snapshot) throws IOException {
        Path run = snapshot.resolve("..").normalize();
        String note;
        try {
            note = run.getFileName() + "/" + snapshot.getFileName() + " " + checksum(snapshot) + "\n";
        } catch (NoSuchFileException e) {
            // Flink has replaced it with a newer one already.
            return;
        }
        Path draft = Files.writeString(
                folder.resolve("latest.new"),
                note,
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.SYNC);
        Files.move(draft, latest, StandardCopyOption.ATOMIC_MOVE);
        deleteRunsBefore(number(run));
        Files.deleteIfExists(source);
    }

    void markFinished() throws IOException {
        Files.writeString(finished, "The job read its input to the end. 'tapline run --fresh' starts it over.\n");
        deleteSnapshots();
    }

    /** Forgets all earlier runs. Files that Tapline did not write stay. */
    void clear() throws IOException {
        deleteSnapshots();
        Files.deleteIfExists(finished);
    }

    @Override
    public void close() throws IOException {
        lock.close();
        HELD_HERE.remove(folder);
    }

    private void deleteSnapshots() throws IOException {
        deleteRunsBefore(Integer.MAX_VALUE);
        Files.deleteIfExists(latest);
    }

    private void deleteRunsBefore(int first) throws IOException {
        for (Path run : runs()) {
            if (number(run) < first) {
                FileUtils.deleteDirectory(run.toFile());
            }
        }
    }

    private List<Snapshot> completeSnapshots() throws IOException {
        List<Snapshot> snapshots = new ArrayList<>();
        for (Path run : runs()) {
            for (Path entry : entries(run)) {
                if (Files.exists(entry.resolve(METADATA))) {
                    Snapshot.named(run.getFileName() + "/" + entry.getFileName())
                            .ifPresent(snapshots::add);
                }
            }
        }
        return snapshots;
    }

    private List<Path> runs() throws IOException {
        return entries(folder).stream()
                .filter(entry -> Files.isDirectory(entry) && number(entry) > 0)
                .toList();
    }

    private static int number(Path run) {
        Matcher name = RUN.matcher(String.valueOf(run.getFileName()));
        return name.matches() ? Integer.parseInt(name.group(1)) : 0;
    }

    private static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    private static String checksum(Path snapshot) throws IOException {
        CRC32C checksum = new CRC32C();
        for (Path file : entries(snapshot)) {
            if (!String.valueOf(file.getFileName()).startsWith(".")) {
                try (InputStream in = new CheckedInputStream(Files.newInputStream(file), checksum)) {
                    in.transferTo(OutputStream.nullOutputStream());
                }
            }
        }
        return Long.toHexString(checksum.getValue());
    }
}
