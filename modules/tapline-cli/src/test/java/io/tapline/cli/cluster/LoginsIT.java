package io.tapline.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapline.cli.run.Feed;
import io.tapline.cli.run.Topics;
import io.tapline.embedded.EmbeddedBroker;
import io.tapline.embedded.Loopback;
import io.tapline.job.JobMain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Kafka's OAuth login and a login plugin, each set up as docs/logins.md says. */
class LoginsIT {
    private static final String KAFKA = "org.apache.kafka.common.security.";
    private static final String ALLOWED_URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
    private static final String SECURE_SERVER = Loopback.HOST + ":" + Loopback.freePort();
    private static final int SAMPLES = 200;
    private static final Feed FEED = new Feed(2, SAMPLES);

    private static final String PLUGIN = """
            {security.protocol: SASL_PLAINTEXT, sasl.mechanism: PLAIN,
                sasl.jaas.config: 'example.BadgeLogin required badge="abc";',
                sasl.client.callback.handler.class: example.BadgeLogin$Handler}""";
    private static final String SCRAM = """
            {security.protocol: SASL_PLAINTEXT, sasl.mechanism: SCRAM-SHA-256,
                sasl.jaas.config: '%sscram.ScramLoginModule required username="alice" password="wonder";'}""".formatted(KAFKA);

    private static TokenEndpoint tokens;
    private static EmbeddedBroker broker;
    private static Path pluginFolder;
    private static Path jobJar;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    @BeforeAll
    static void startBroker(@TempDir Path data) throws Exception {
        tokens = new TokenEndpoint();
        System.setProperty(ALLOWED_URLS, tokens.keysUrl());
        broker = EmbeddedBroker.start(data, 0, settings -> {
            String protocols = "listener.security.protocol.map";
            String listener = "listener.name.sasl_plaintext.";
            settings.put("listeners", settings.get("listeners") + ",SASL_PLAINTEXT://" + SECURE_SERVER);
            settings.put(protocols, settings.get(protocols) + ",SASL_PLAINTEXT:SASL_PLAINTEXT");
            settings.put("sasl.enabled.mechanisms", "OAUTHBEARER,PLAIN,SCRAM-SHA-256");
            settings.put("sasl.oauthbearer.jwks.endpoint.url", tokens.keysUrl());
            settings.put("sasl.oauthbearer.expected.audience", TokenEndpoint.AUDIENCE);
            settings.put(
                    listener + "oauthbearer.sasl.server.callback.handler.class",
                    KAFKA + "oauthbearer.OAuthBearerValidatorCallbackHandler");
            settings.put(
                    listener + "oauthbearer.sasl.jaas.config", KAFKA + "oauthbearer.OAuthBearerLoginModule required;");
            settings.put(listener + "plain.sasl.jaas.config", KAFKA + "plain.PlainLoginModule required user_abc=cba;");
            settings.put(listener + "scram-sha-256.sasl.jaas.config", KAFKA + "scram.ScramLoginModule required;");
        });
        try (Admin admin = broker.admin()) {
            var scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_256, 4096);
            admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion("alice", scram, "wonder")))
                    .all()
                    .get();
        }
        broker.createTopic("in", 1);
        FEED.send(broker.servers(), "in", 0, SAMPLES);
    }

    @BeforeAll
    static void buildPlugin(@TempDir Path build) throws IOException {
        pluginFolder = Files.createDirectories(build.resolve("my jars/lib"));
        Path classes = build.resolve("classes");
        tool("javac", "-proc:none", "-d", classes, "src/test/resources/login-plugin/BadgeLogin.java");
        tool("jar", "--create", "--file", pluginFolder.resolve("badge.jar"), "-C", classes, ".");
        jobJar = Files.copy(Cluster.JOB_JAR, build.resolve("tapline-job.jar"));
        tool("jar", "--update", "--file", jobJar, "-C", pluginFolder.getParent(), "lib");
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
        tokens.close();
        System.clearProperty(ALLOWED_URLS);
    }

    @Test
    void taplineRunLogsInBothWays() throws Exception {
        String shown = run(job("run", oauth(TokenEndpoint.SECRET), PLUGIN), allowTokenUrl(), pluginFolder, 0);

        assertFiltered("run");
        assertThat(shown).doesNotContain("warning", TokenEndpoint.SECRET);
    }

    @Test
    void taplineRunNamesTheFlagAndTheJarThatItLacks() throws Exception {
        String shown = run(job("lacking", oauth(TokenEndpoint.SECRET), PLUGIN), "", "", 1);

        assertThat(shown).contains(allowTokenUrl(), "example.BadgeLogin$Handler", "TAPLINE_JARS");
    }

    @Test
    void taplineRunSaysThatTheTokenWasRefused() throws Exception {
        String shown = run(job("refused", oauth("wrong-one"), PLUGIN), allowTokenUrl(), pluginFolder, 1);

        assertThat(shown).contains("invalid_client").doesNotContain("wrong-one");
    }

    /** Each job has its own copy of Kafka's classes, but a JVM has only one list of SASL clients. */
    @Test
    void aSessionClusterLogsInForOneJobAfterAnother() throws Exception {
        try (Cluster cluster = cluster()) {
            cluster.startSession();
            cluster.startTaskManager("only", false);

            cluster.submit(job("first", oauth(TokenEndpoint.SECRET), PLUGIN));
            awaitFiltered(cluster, "first");
            cluster.submitQuickly(job("second", PLUGIN, oauth(TokenEndpoint.SECRET)), 1, null);
            awaitFiltered(cluster, "second");
        }
    }

    /** Here the job manager logs in twice, through two class loaders: from the main method, and for the job. */
    @Test
    void anApplicationClusterLogsInBothWays() throws Exception {
        try (Cluster cluster = cluster()) {
            cluster.startTaskManager("only", false);

            cluster.startApplication(JobMain.class.getName(), job("application", oauth(TokenEndpoint.SECRET), PLUGIN));

            awaitFiltered(cluster, "application");
        }
    }

    private static String allowTokenUrl() {
        return "-D" + ALLOWED_URLS + "=" + tokens.tokenUrl();
    }

    private static String oauth(String secret) {
        return """
                {security.protocol: SASL_PLAINTEXT, sasl.mechanism: OAUTHBEARER,
                    sasl.jaas.config: %1$soauthbearer.OAuthBearerLoginModule required;,
                    sasl.login.callback.handler.class: %1$soauthbearer.OAuthBearerLoginCallbackHandler,
                    sasl.oauthbearer.token.endpoint.url: "%2$s",
                    sasl.oauthbearer.client.credentials.client.id: %3$s,
                    sasl.oauthbearer.client.credentials.client.secret: %4$s}""".formatted(KAFKA, tokens.tokenUrl(), TokenEndpoint.CLIENT, secret);
    }

    /** Writes to the topic {@code name}. Its rejects log in by SCRAM, the other SASL client that Kafka brings. */
    private Path job(String name, String sourceLogin, String sinkLogin) throws Exception {
        broker.createTopic(name, 1);
        broker.createTopic("rejects", 1);
        String text = """
                source: {type: kafka, servers: "%1$s", topic: in, bounded: true, properties: %3$s}
                sink: {type: kafka, servers: "%1$s", topic: %2$s, properties: %4$s}
                rejects: {type: kafka, servers: "%1$s", topic: rejects, properties: %5$s}
                """.formatted(SECURE_SERVER, name, sourceLogin, sinkLogin, SCRAM);
        return Files.writeString(folder.resolve(name + ".yaml"), text + Feed.FILTERS);
    }

    /** {@code tapline run}, through the archive's launcher. Returns what it showed. */
    private String run(Path job, String flags, Object jars, int exitCode) throws Exception {
        Path output = folder.resolve("output.txt");
        ProcessBuilder launcher = new ProcessBuilder("bash", "src/main/sh/tapline", "run", job.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        launcher.environment()
                .putAll(Map.of(
                        "JAVA_HOME", System.getProperty("java.home"),
                        "TAPLINE_CLASS_PATH", System.getProperty("java.class.path"),
                        "TAPLINE_OPTS", "-XX:TieredStopAtLevel=1 " + flags,
                        "TAPLINE_JARS", jars.toString()));
        Process process = launcher.start();
        try {
            Patience.until("the end of tapline run", () -> !process.isAlive());
        } finally {
            process.destroyForcibly();
        }
        String shown = Files.readString(output);
        assertThat(process.exitValue()).as(shown).isEqualTo(exitCode);
        return shown;
    }

    private Cluster cluster() throws IOException {
        Map<String, String> settings = new HashMap<>(DockerFiles.composeSettings());
        settings.put("parallelism.default", "1");
        settings.put("restart-strategy.type", "none");
        settings.put("env.java.default-opts.all", allowTokenUrl());
        // Without this, an application's job manager would exit when its job ends.
        settings.put("execution.shutdown-on-application-finish", "false");
        return new Cluster(folder.resolve("flink"), settings, SECURE_SERVER, jobJar);
    }

    private static void awaitFiltered(Cluster cluster, String name) throws Exception {
        Patience.until("the end of the job " + name, () -> state(cluster, name).matches("FINISHED|FAILED"));
        assertThat(state(cluster, name)).as(cluster.lastTroubles()).isEqualTo("FINISHED");
        assertThat(cluster.logLines()).noneMatch(line -> line.contains("warning: "));
        assertFiltered(name);
    }

    private static String state(Cluster cluster, String name) throws Exception {
        for (var job : cluster.get("/jobs/overview").path("jobs")) {
            if (job.path("name").asText().equals(name)) {
                return job.path("state").asText();
            }
        }
        return "not there yet";
    }

    private static void assertFiltered(String topic) {
        FEED.assertFiltered(Topics.read(broker.servers(), topic), SAMPLES);
    }

    private static void tool(String name, Object... arguments) {
        String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
                .isZero();
    }
}
