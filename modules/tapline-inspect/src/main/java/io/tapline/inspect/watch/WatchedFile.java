package io.tapline.inspect.watch;

import io.tapline.design.InvalidInputException;
import io.tapline.rules.StageDesigns;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows a job file as it is edited, and keeps its last two valid sets of rules. */
final class WatchedFile {
    /** The rules to show. A notice says why {@code current} is not what the file holds now. */
    record Versions(
            JobVersion current,
            @Nullable JobVersion previous,
            @Nullable String notice) {}

    private final Path path;
    private final Map<String, String> environment;
    private final StageDesigns designs = new StageDesigns();
    private final JobVersion first;
    private final Map<Path, List<Long>> stamps = new HashMap<>();
    private volatile Versions versions;

    /** Throws if the file has a mistake now, since there is then nothing to show. */
    WatchedFile(Path path, Map<String, String> environment) {
        this.path = path;
        this.environment = environment;
        stamps.put(path, stampOf(path));
        first = read();
        versions = new Versions(first, null, null);
    }

    Versions versions() {
        return versions;
    }

    /** Reads the file again if it has been saved, or a file of coefficients that it has named. */
    void poll() {
        if (!hasChanged()) {
            return;
        }
        stamps.replaceAll((file, old) -> stampOf(file));
        Versions old = versions;
        versions = new Versions(old.current, old.previous, "Designing the saved rules.");
        try {
            JobVersion read = read();
            // After a save during the design, the text may not be that of the filters. The next poll reads both anew.
            if (!hasChanged()) {
                versions = new Versions(read, read.rules.equals(old.current.rules) ? old.previous : old.current, null);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            String mistake = e instanceof InvalidInputException ? e.getMessage() : e.toString();
            versions = new Versions(
                    old.current,
                    old.previous,
                    "The plots keep the last good rules, because of a mistake in " + mistake);
        }
    }

    List<String> notices(Versions shown) {
        List<String> notices = new ArrayList<>();
        if (shown.notice != null) {
            notices.add(shown.notice);
        }
        if (!shown.current.sourceText.equals(first.sourceText)) {
            notices.add("The file's source has changed. Start 'tapline watch' again to read the new one.");
        }
        notices.addAll(shown.current.job.warnings());
        return notices;
    }

    /** The first version's secrets count too, since its source is the one that is read. */
    String mask(String text) {
        return first.job.secrets().hide(versions.current.job.secrets().hide(text));
    }

    private JobVersion read() {
        JobVersion read = new JobVersion(path, environment, designs);
        read.namedFiles.forEach(file -> stamps.computeIfAbsent(file, WatchedFile::stampOf));
        return read;
    }

    private boolean hasChanged() {
        return stamps.entrySet().stream()
                .anyMatch(file -> !stampOf(file.getKey()).equals(file.getValue()));
    }

    private static List<Long> stampOf(Path file) {
        return List.of(file.toFile().lastModified(), file.toFile().length());
    }
}
