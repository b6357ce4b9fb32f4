package io.tapline.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointFolderTest {
    @TempDir
    Path path;

    private CheckpointFolder folder;
    private Path run;

    @BeforeEach
    void lock() throws IOException {
        folder = CheckpointFolder.lock(path);
        run = folder.newRun();
    }

    @AfterEach
    void unlock() throws IOException {
        folder.close();
    }

    /** As a kill leaves the folder when Flink has just finished the job, and deleted its checkpoints. */
    @Test
    void aJobThatEndedWithoutASavepointHasFinished() throws Exception {
        Path checkpoint = snapshot(run, "chk-9");
        folder.completed(checkpoint);
        assertThat(folder.isFinished()).isFalse();
        new FinishMarker(CheckpointFolder.finishMarker(run).toString()).onFinished(null);
        Files.delete(checkpoint.resolve("_metadata"));
        assertThat(folder.isFinished()).isTrue();

        snapshot(run, "savepoint-ab12-cd34");
        assertThat(folder.isFinished()).isFalse();
    }

    @Test
    void takesTheNewestCompleteCheckpointEvenIfItWasNotNotedYet() throws IOException {
        assertThat(folder.newest()).isEmpty();
        folder.completed(snapshot(run, "chk-9"));
        Path newest = snapshot(run, "chk-10");
        Files.createDirectory(run.resolve("chk-11"));

        assertThat(folder.newest()).contains(newest);
    }

    @Test
    void keepsASavepointUntilALaterRunHasACheckpoint() throws IOException {
        snapshot(run, "chk-3");
        Path savepoint = snapshot(run, "savepoint-ab12-cd34");
        Path next = folder.newRun();
        assertThat(folder.newest()).contains(savepoint);

        Path checkpoint = snapshot(next, "chk-5");
        folder.completed(checkpoint);

        assertThat(folder.newest()).contains(checkpoint);
        assertThat(run).doesNotExist();
    }

    @Test
    void neverFallsBackToAnOlderCheckpoint() throws IOException {
        snapshot(run, "chk-1");
        Path newest = snapshot(run, "chk-2");
        folder.completed(newest);
        Files.delete(newest.resolve("_metadata"));

        assertThatThrownBy(folder::newest).hasMessageContainingAll(newest + " is damaged", "--fresh");
    }

    @Test
    void noticesOneChangedByteOfState() throws IOException {
        Path checkpoint = snapshot(run, "chk-1");
        Files.writeString(checkpoint.resolve("state"), "history");
        folder.completed(checkpoint);
        Files.writeString(checkpoint.resolve("state"), "hystory");

        assertThatThrownBy(folder::newest).hasMessageContaining("its files have changed");
    }

    @Test
    void clearsOnlyWhatItWrote() throws IOException {
        folder.completed(snapshot(run, "chk-1"));
        folder.markFinished();
        Files.writeString(path.resolve("notes.txt"), "mine");

        folder.clear();

        assertThat(path.toFile().list()).containsExactlyInAnyOrder("lock", "notes.txt");
    }

    @Test
    void isHeldByOneRunAtATime() {
        assertThatThrownBy(() -> CheckpointFolder.lock(path)).hasMessageContaining("another run");
    }

    private static Path snapshot(Path run, String name) throws IOException {
        Path snapshot = Files.createDirectory(run.resolve(name));
        Files.writeString(snapshot.resolve("_metadata"), name);
        return snapshot;
    }
}
