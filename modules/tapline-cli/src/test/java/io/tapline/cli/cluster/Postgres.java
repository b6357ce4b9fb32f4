package io.tapline.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.embedded.Loopback;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Debian's PostgreSQL on loopback, which can be crashed and started again. */
final class Postgres implements AutoCloseable {
    static final String USER = "tapline";
    static final String PASSWORD = "test-password";

    private static final Path VERSIONS = Path.of("/usr/lib/postgresql");

    /** PostgreSQL refuses to run as root. */
    private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

    private final Path folder;
    private final Path programs;
    private final int port = Loopback.freePort();

    /** Takes a temporary folder of its own, since the server's user may not enter one that is inside another. */
    Postgres(Path folder) throws IOException {
        this.folder = folder;
        assertThat(VERSIONS).as("this test needs the package postgresql").isDirectory();
        try (var versions = Files.list(VERSIONS)) {
            programs = versions.max(Comparator.naturalOrder()).orElseThrow().resolve("bin");
        }
        Path password = Files.writeString(folder.resolve("password"), PASSWORD);
        if (IS_ROOT) {
            var owner = folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres");
            Files.setOwner(folder, owner);
            Files.setOwner(password, owner);
        }
        run("initdb", "--no-sync", "--no-locale", "--auth=scram-sha-256", "--pwfile=password", "--username=" + USER);
        start();
    }

    String url() {
        return "jdbc:postgresql://" + Loopback.HOST + ":" + port + "/postgres";
    }

    Connection connect() throws SQLException {
        return DriverManager.getConnection(url(), USER, PASSWORD);
    }

    void start() throws IOException {
        run("pg_ctl", "start", "--log=log", "--options=-h " + Loopback.HOST + " -p " + port + " -k ''");
    }

    /** Aborts all of the server's processes, so that its next start must recover from the write-ahead log. */
    void crash() throws IOException {
        run("pg_ctl", "stop", "--mode=immediate");
    }

    @Override
    public void close() throws IOException {
        if (Files.exists(folder.resolve("data/postmaster.pid"))) {
            crash();
        }
    }

    private void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(IS_ROOT ? List.of("runuser", "-u", "postgres", "--") : List.of());
        command.addAll(List.of(programs.resolve(program).toString(), "--pgdata=data"));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.onExit().join().exitValue()).as(output).isZero();
    }
}
