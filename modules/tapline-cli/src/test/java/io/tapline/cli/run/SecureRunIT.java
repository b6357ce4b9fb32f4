package io.tapline.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.embedded.EmbeddedBroker;
import io.tapline.embedded.Loopback;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A job behind SASL/SCRAM over TLS, and all that it shows while it runs. */
class SecureRunIT {
    private static final String PASSWORD = "correct-horse-42";
    private static final String STORE_PASSWORD = "store-battery-7";
    private static final String SCRAM = "org.apache.kafka.common.security.scram.ScramLoginModule required";
    private static final String SECURE_SERVER = Loopback.HOST + ":" + Loopback.freePort();

    private static EmbeddedBroker broker;
    private static Path keys;

    @TempDir
    Path folder;

    @BeforeAll
    static void startBroker(@TempDir Path shared) throws Exception {
        keys = shared.resolve("keys.p12");
        List<String> keytool = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
        keytool.addAll(List.of("-genkeypair -keyalg EC -dname CN=localhost -ext SAN=IP:127.0.0.1".split(" ")));
        keytool.addAll(List.of("-storepass", STORE_PASSWORD, "-keystore", keys.toString()));
        assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();

        broker = EmbeddedBroker.start(shared.resolve("kafka"), 0, settings -> {
            settings.put("listeners", settings.get("listeners") + ",SASL_SSL://" + SECURE_SERVER);
            settings.put("sasl.enabled.mechanisms", "SCRAM-SHA-512");
            settings.put("listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config", SCRAM + ";");
            settings.put("ssl.keystore.location", keys.toString());
            settings.put("ssl.keystore.password", STORE_PASSWORD);
        });
        try (Admin admin = broker.admin()) {
            var scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
            admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion("alice", scram, PASSWORD)))
                    .all()
                    .get();
        }
        broker.createTopic("in", 1);
        broker.createTopic("out", 1);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void filtersBehindALoginAndShowsMetricsButNoSecret() throws Exception {
        Feed feed = new Feed(2, 500);
        feed.send(broker.servers(), "in", 0, 500);
        int ui = Loopback.freePort();
        int prometheus = Loopback.freePort();
        Path job = job("${PASSWORD}", """
                checkpoints: {interval: 300ms}
                flink:
                  rest.port: %d
                  metrics.reporter.prom:
                    factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
                    port: %d
                  some.token: ${PASSWORD}
                """.formatted(ui, prometheus));
        Path log = folder.resolve("run.log");
        List<String> shown = new ArrayList<>();

        try (var run = new TaplineProcess(folder, Map.of("PASSWORD", PASSWORD), "run", job, "--ui", "--log", log)) {
            run.runUntil(() -> Topics.read(broker.servers(), "out").size() == 2 * (500 - Feed.DELAY));
            run.runUntil(() -> get(prometheus, "/metrics").matches("(?s).*_tapline_samplesIn\\{[^}]*} 1000.0\n.*"));
            assertThat(run.err()).contains("http://127.0.0.1:" + ui);
            assertThat(get(ui, "/")).contains("Apache Flink");
            String id = Feed.parse(get(ui, "/jobs")).findValue("id").asText();
            for (String page : List.of("", "/config", "/plan", "/exceptions", "/jobmanager/config")) {
                shown.add(get(ui, "/jobs/" + id + page));
            }
            shown.addAll(List.of(get(ui, "/jobmanager/config"), get(ui, "/jobmanager/environment")));
            shown.add(get(prometheus, "/metrics"));
            assertListensOnLoopbackOnly(run.pid());
            shown.add(run.signal("TERM").succeeded().err());
        }

        feed.assertFiltered(Topics.read(broker.servers(), "out"), 500);
        assertThat(log).content().contains("sasl.jaas.config");
        shown.add(Files.readString(log));
        shown.add(Outcome.of("run", job(PASSWORD, ""), "--dry-run").succeeded().out());
        assertThat(shown).noneMatch(text -> text.contains(PASSWORD) || text.contains(STORE_PASSWORD));
    }

    @Test
    void inspectWritesAJobThatLogsInAndHoldsNoSecret() throws Exception {
        broker.createTopic("unknown", 1);
        broker.createTopic("filtered", 1);
        new Feed(2, 500).send(broker.servers(), "unknown", 0, 500);
        Path client = Files.writeString(folder.resolve("client.properties"), """
                \uFEFFssl.truststore.password=%s
                ssl.truststore.location=%s
                bootstrap.servers=%s
                security.protocol=SASL_SSL
                sasl.mechanism=SCRAM-SHA-512
                sasl.jaas.config=%s username="alice" password="%s";
                schema.registry.url=https://alice:%5$s@127.0.0.1
                """.formatted(
                        STORE_PASSWORD, keys, SECURE_SERVER, SCRAM, PASSWORD));
        Path job = folder.resolve("job.yaml");
        Path page = folder.resolve("page.html");

        Outcome outcome = Outcome.of(
                        "inspect", "--topic", "unknown", "--properties", client, "--job", job, "--report", page)
                .succeeded();

        assertThat(Files.readString(job) + Files.readString(page) + outcome).doesNotContain(PASSWORD, STORE_PASSWORD);
        Files.writeString(job, Files.readString(job).replace("source:\n", "source:\n  bounded: true\n"));
        Outcome.of("run", job).succeeded();
        assertThat(Topics.read(broker.servers(), "filtered")).hasSize(2 * 500);
    }

    @Test
    void saysPlainlyThatThePasswordIsWrong() throws Exception {
        assertThat(Outcome.of("run", job("wrong-one", "")).exited(1).err())
                .startsWith("tapline: Kafka at " + SECURE_SERVER + " refused the login: wrong user name or password")
                .hasLineCount(1)
                .doesNotContain("wrong-one");
    }

    @Test
    void saysPlainlyThatTheCertificateIsNotTrusted() throws Exception {
        Path job = job(PASSWORD, "");
        Files.writeString(job, Files.readString(job).replaceAll(".*ssl.truststore.*\n", ""));

        assertThat(Outcome.of("run", job).exited(1).err()).contains("no TLS connection", "certification path");
    }

    @Test
    void reportsABrokerThatIsNotThere() throws Exception {
        String nobody = Loopback.HOST + ":" + Loopback.freePort();
        Path job = job(PASSWORD, "");
        Files.writeString(job, Files.readString(job).replace(SECURE_SERVER, nobody));

        assertThat(Outcome.of("run", job).exited(1).err())
                .startsWith("tapline: cannot reach Kafka at " + nobody)
                .hasLineCount(1);
    }

    private Path job(String password, String more) throws IOException {
        String text = """
                source:
                  type: kafka
                  servers: %1$s
                  topic: in
                  properties: &login
                    security.protocol: SASL_SSL
                    sasl.mechanism: SCRAM-SHA-512
                    sasl.jaas.config: %2$s username="alice" password="%3$s";
                    ssl.truststore.location: %4$s
                    ssl.truststore.password: %5$s
                sink: {type: kafka, servers: "%1$s", topic: out, properties: *login}
                """.formatted(SECURE_SERVER, SCRAM, password, keys, STORE_PASSWORD);
        return Files.writeString(folder.resolve("job.yaml"), text + Feed.FILTERS + more);
    }

    private static String get(int port, String path) throws IOException {
        try (InputStream in = URI.create("http://" + Loopback.HOST + ":" + port + path)
                .toURL()
                .openStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    /** Linux lists a process's sockets, and each socket's address, under /proc. */
    private static void assertListensOnLoopbackOnly(long pid) throws IOException {
        Path process = Path.of("/proc/" + pid);
        if (!Files.exists(process)) {
            return;
        }
        List<String> open = new ArrayList<>();
        try (Stream<Path> files = Files.list(process.resolve("fd"))) {
            for (Path file : files.toList()) {
                try {
                    open.add(Files.readSymbolicLink(file).toString());
                } catch (IOException e) {
                    open.add("closed since");
                }
            }
        }
        List<String> addresses = new ArrayList<>();
        for (Path table : List.of(process.resolve("net/tcp"), process.resolve("net/tcp6"))) {
            for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
                String[] cells = line.strip().split(" +");
                if (cells[3].equals("0A") && open.contains("socket:[" + cells[9] + "]")) {
                    addresses.add(cells[1]);
                }
            }
        }
        assertThat(addresses).hasSizeGreaterThanOrEqualTo(3).allMatch(address -> address.contains("0100007F:"));
    }
}
