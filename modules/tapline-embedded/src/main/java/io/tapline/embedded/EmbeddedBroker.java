package io.tapline.embedded;

import io.tapline.design.InvalidInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * A real Kafka broker, one node in KRaft mode. Starting it again on the same folder and port is a broker restart.
 *
 * <pre>{@code
 * try (EmbeddedBroker broker = EmbeddedBroker.start(folder, 0)) {
 *     broker.createTopic("readings", 4);
 *     connectTo(broker.servers());
 * }
 * }</pre>
 */
public final class EmbeddedBroker implements AutoCloseable {
    private static final int NODE = 1;
    private static final String CONTROLLER = "CONTROLLER";

    private final KafkaRaftServer server;
    private final int port;

    private EmbeddedBroker(KafkaRaftServer server, int port) {
        this.server = server;
        this.port = port;
    }

    /** Returns once the broker serves clients. Port 0 is any free one. */
    public static EmbeddedBroker start(Path folder, int port) throws IOException {
        return start(folder, port, settings -> {});
    }

    /** The same, after {@code adjust} has changed the broker's settings, say to add to its {@code listeners}. */
    public static EmbeddedBroker start(Path folder, int port, Consumer<Properties> adjust) throws IOException {
        int clientPort = Loopback.freePort(port);
        Path data = folder.toAbsolutePath();
        Properties settings = settings(data, clientPort);
        adjust.accept(settings);
        formatIfNew(data);
        try {
            KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
            startOrShutDown(server);
            return new EmbeddedBroker(server, clientPort);
        } catch (RuntimeException e) {
            Throwable cause = ExceptionUtils.findThrowable(e, each -> each.getCause() == null)
                    .orElse(e);
            throw new IOException("the broker did not start: " + cause.getMessage(), e);
        }
    }

    public int port() {
        return port;
    }

    /** The address for clients, such as {@code 127.0.0.1:9092}. */
    public String servers() {
        return Loopback.HOST + ":" + port;
    }

    /** A client for the caller to close. */
    public Admin admin() {
        return Admin.create(Map.of(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, servers()));
    }

    /** Creates a topic, unless it exists. */
    public void createTopic(String name, int partitions) throws InterruptedException {
        try (Admin admin = admin()) {
            admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1)))
                    .all()
                    .get();
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw new InvalidInputException("cannot create the topic: " + e.getMessage(), e);
            }
        }
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static void startOrShutDown(KafkaRaftServer server) {
        try {
            server.startup();
        } catch (RuntimeException e) {
            server.shutdown();
            throw e;
        }
    }

    private static Properties settings(Path data, int port) {
        String controller = Loopback.HOST + ":" + Loopback.freePort();
        Properties settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", String.valueOf(NODE));
        settings.put("log.dirs", data.toString());
        settings.put("listeners", "PLAINTEXT://" + Loopback.HOST + ":" + port + "," + CONTROLLER + "://" + controller);
        settings.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT");
        settings.put("controller.listener.names", CONTROLLER);
        settings.put("controller.quorum.voters", NODE + "@" + controller);
        for (String internal : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            settings.put(internal + ".replication.factor", "1");
            settings.put(internal + ".num.partitions", "1");
        }
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("share.coordinator.state.topic.min.isr", "1");
        settings.put("group.initial.rebalance.delay.ms", "0");
        // The broker serves clients only after a few heartbeats.
        settings.put("broker.heartbeat.interval.ms", "200");
        // The default takes 128 MB of heap at once.
        settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(4 << 20));
        return settings;
    }

    private static void formatIfNew(Path data) throws IOException {
        if (Files.exists(data.resolve("meta.properties"))) {
            return;
        }
        if (data.toString().contains(",") || Files.isRegularFile(data)) {
            throw new InvalidInputException("the broker needs a folder with no comma in its path, but got " + data);
        }
        try (Stream<Path> entries = Files.list(Files.createDirectories(data))) {
            if (entries.findAny().isPresent()) {
                throw new InvalidInputException(data + " holds other files; the broker needs a folder of its own");
            }
        }
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(NODE)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setControllerListenerName(CONTROLLER)
                    .addDirectory(data.toString())
                    .setMetadataLogDirectory(data.toString())
                    .run();
        } catch (Exception e) {
            throw new IOException("cannot prepare " + data + " for the broker: " + e.getMessage(), e);
        }
    }
}
