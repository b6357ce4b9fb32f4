package io.tapline.benchmarks;

import io.tapline.embedded.EmbeddedBroker;
import io.tapline.embedded.ScratchFolder;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One broker for a series of contenders, so that none spends its warm-up on compiling a broker. */
final class SharedBroker implements Closeable {
    /** Stands for the broker's address in a command. */
    static final String SERVERS = "{servers}";

    private record Running(ScratchFolder folder, EmbeddedBroker broker) {}

    private @Nullable Running running;

    /** The command with the address in it. The broker is stopped for one that needs none. */
    List<String> serve(List<String> command) throws IOException {
        if (!command.contains(SERVERS)) {
            close();
            return command;
        }
        if (running == null) {
            Logger.getLogger("").setLevel(Level.SEVERE);
            ScratchFolder folder = ScratchFolder.create();
            running = new Running(folder, EmbeddedBroker.start(folder.path(), 0, settings -> {
                settings.put("log.segment.delete.delay.ms", "0");
            }));
        }
        String servers = running.broker().servers();
        return command.stream()
                .map(word -> word.equals(SERVERS) ? servers : word)
                .toList();
    }

    @Override
    public void close() throws IOException {
        if (running != null) {
            running.broker().close();
            running.folder().close();
            running = null;
        }
    }
}
