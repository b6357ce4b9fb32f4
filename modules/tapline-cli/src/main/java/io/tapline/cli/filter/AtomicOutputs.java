package io.tapline.cli.filter;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The output files of one command. Each is written to a temporary draft, and gets its real name only when all are
 * complete.
 */
public final class AtomicOutputs implements Closeable {
    private static final Pattern OPEN_STREAM = Pattern.compile("/dev/std(out|err)|/(dev|proc/self)/fd/\\d+");

    private final Path input;
    private final PrintWriter stdout;
    private final List<Path> temporary = new ArrayList<>();
    private final Map<Path, Path> drafts = new LinkedHashMap<>();
    /**
     * The drafts that must be copied, because a pipe cannot be replaced by renaming. A null target is standard output.
     */
    private final Map<Path, @Nullable Path> copies = new LinkedHashMap<>();

    private final List<Closeable> streams = new ArrayList<>();

    /** No output may replace {@code input}. */
    public AtomicOutputs(Path input, PrintWriter stdout) {
        this.input = input;
        this.stdout = stdout;
    }

    /** Checks the output file that a flag names, before any work is done, and returns the draft to write to. */
    public Path stage(String flag, Path file) throws IOException {
        String subject = flag + " " + Text.printable(file.toString());
        if (file.toString().equals("-")) {
            throw new InvalidInputException(flag + " takes a file; only -o takes - for standard output");
        }
        if (Files.isDirectory(file)) {
            throw new InvalidInputException(subject + " is a folder");
        }
        boolean exists = Files.exists(file);
        if (exists && Files.isRegularFile(input) && Files.isSameFile(file, input)) {
            throw new InvalidInputException(subject + " is the input; choose another name");
        }
        if (exists && !canBeReplaced(file)) {
            return copiedTo(file);
        }
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder)) {
            throw new InvalidInputException(subject + " is in a folder that does not exist");
        }
        Path target = exists ? file.toRealPath() : folder.toRealPath().resolve(file.getFileName());
        if (drafts.containsKey(target)) {
            throw new InvalidInputException(subject + " is already another output");
        }
        if (!Files.isWritable(target.getParent()) || (exists && !Files.isWritable(target))) {
            throw new InvalidInputException(subject + " cannot be written: permission denied");
        }
        return draft(target);
    }

    /** The path to write to in place of standard output. */
    public Path stageStdout() throws IOException {
        return copiedTo(null);
    }

    /** An empty file that lasts until {@link #close}. */
    public Path scratch() throws IOException {
        return temporary(Files.createTempFile("tapline-", ".part"));
    }

    /** Opens a draft for writing, until {@link #commit}. For null, it returns a stream that discards everything. */
    public OutputStream bytes(@Nullable Path staged) throws IOException {
        if (staged == null) {
            return OutputStream.nullOutputStream();
        }
        OutputStream out = new BufferedOutputStream(Files.newOutputStream(staged, StandardOpenOption.APPEND), 1 << 16);
        streams.add(out);
        return out;
    }

    /** Moves or copies each draft to its destination. */
    public void commit() throws IOException {
        closeStreams();
        for (Map.Entry<Path, Path> draft : drafts.entrySet()) {
            Files.move(draft.getValue(), draft.getKey(), StandardCopyOption.ATOMIC_MOVE);
        }
        for (Map.Entry<Path, @Nullable Path> copy : copies.entrySet()) {
            if (copy.getValue() == null) {
                print(copy.getKey());
            } else {
                try (OutputStream out = Files.newOutputStream(copy.getValue(), StandardOpenOption.APPEND)) {
                    Files.copy(copy.getKey(), out);
                }
            }
        }
    }

    /** Removes what was not committed. */
    @Override
    public void close() throws IOException {
        for (Path draft : temporary) {
            Files.deleteIfExists(draft);
        }
        closeStreams();
    }

    /** Nothing can be renamed into the place of a pipe, a device or a stream that the shell has opened. */
    private static boolean canBeReplaced(Path file) {
        return Files.isRegularFile(file)
                && !OPEN_STREAM.matcher(file.toString()).matches();
    }

    private Path draft(Path target) throws IOException {
        String name = ".tapline-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part";
        Path draft = temporary(Files.createFile(target.resolveSibling(name)));
        drafts.put(target, draft);
        if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        return draft;
    }

    private void closeStreams() throws IOException {
        while (!streams.isEmpty()) {
            streams.remove(0).close();
        }
    }

    private Path copiedTo(@Nullable Path target) throws IOException {
        Path draft = scratch();
        copies.put(draft, target);
        return draft;
    }

    private Path temporary(Path file) {
        // Ctrl-C ends the process without a call to close().
        file.toFile().deleteOnExit();
        temporary.add(file);
        return file;
    }

    private void print(Path draft) throws IOException {
        try (Reader text = new InputStreamReader(Files.newInputStream(draft), StandardCharsets.UTF_8)) {
            char[] buffer = new char[1 << 16];
            for (int count = text.read(buffer); count >= 0; count = text.read(buffer)) {
                stdout.write(buffer, 0, count);
                // Both PrintWriter and System.out keep quiet about a full disk or a closed pipe.
                if (stdout.checkError() || System.out.checkError()) {
                    throw new IOException("cannot write the output: standard output is closed or full");
                }
            }
        }
    }
}
