package io.tapline.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.tapline.cli.run.Feed;
import io.tapline.embedded.Loopback;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.flink.client.cli.CliFrontend;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint;
import org.apache.flink.runtime.jobmanager.JobManagerProcessUtils;
import org.apache.flink.runtime.taskexecutor.TaskManagerRunner;
import org.apache.flink.runtime.util.config.memory.ProcessMemoryUtils;

/** A standalone Flink cluster on loopback, each process started as Flink's scripts would. */
final class Cluster implements AutoCloseable {
    static final String JOB_MANAGER = "jobmanager";

    /**
     * These options make a JVM start sooner. They do not suit the vector kernels, which need the optimizing compiler.
     */
    private static final String QUICK_COMPILER = "-XX:TieredStopAtLevel=1";

    /**
     * Flink 2.2.1 shuts a task manager down when it cancels a task that holds a half-read buffer from a lost peer: to
     * give the buffer back, it tries to tell that peer.
     */
    private static final Pattern DIED_OF_A_LOST_PEER = Pattern.compile("FATAL - exception in exception handler.*\\R"
            + ".*netty\\.exception\\.\\w+TransportException.*\\R.*\\R.*BufferManager\\.recycle");

    /** On a busy machine: Pekko allows 10 s for its start, and Flink has no option for that. */
    private static final String TOO_SLOW_TO_START = "Could not create actor system";

    static final Path JOB_JAR = Path.of(System.getProperty("tapline.jobJar"));

    private final Path folder;
    private final Path jobJar;
    private final Map<String, String> environment;
    private final Configuration settings = new Configuration();
    private final Map<String, FlinkProcess> running = new HashMap<>();
    private final Map<String, Boolean> hasJavaOptions = new HashMap<>();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final int restPort = Loopback.freePort();
    private int started;

    /** Takes a container's settings, and changes only addresses, folders and what the tests need to watch. */
    Cluster(Path folder, Map<String, String> container, String kafkaServers) throws IOException {
        this(folder, container, kafkaServers, JOB_JAR);
    }

    Cluster(Path folder, Map<String, String> container, String kafkaServers, Path jobJar) throws IOException {
        this.jobJar = jobJar;
        this.folder = Files.createDirectories(folder);
        this.environment = new HashMap<>(Map.of("FLINK_CONF_DIR", folder.toString(), "KAFKA_SERVERS", kafkaServers));
        container.forEach((key, value) -> settings.setString(key, value.replace("file://", "file://" + folder)));
        List.of(
                        "jobmanager.rpc.address",
                        "jobmanager.bind-host",
                        "rest.address",
                        "rest.bind-address",
                        "taskmanager.host",
                        "taskmanager.bind-host")
                .forEach(key -> settings.setString(key, Loopback.HOST));
        addHostName("localhost");
        addHostName(InetAddress.getLocalHost().getHostName());
        settings.setString("rest.port", String.valueOf(restPort));
        settings.setString("jobmanager.rpc.port", String.valueOf(Loopback.freePort()));
        settings.setString("metrics.fetcher.update-interval", "500ms");
        settings.setString("web.upload.dir", folder.toString());
        settings.setString("web.checkpoints.history", "200");
        settings.setString("pekko.ask.timeout", "2min");
        settings.setString("cluster.registration.error-delay", "500ms");
        Files.write(
                folder.resolve("config.yaml"),
                settings.toMap().entrySet().stream()
                        .map(entry -> entry.getKey() + ": '" + entry.getValue() + "'")
                        .toList());
    }

    /** Lets this name stand for loopback. The cluster's processes know no other names, and ask no name server. */
    void addHostName(String name) throws IOException {
        Files.writeString(
                folder.resolve("hosts"),
                Loopback.HOST + " " + name + "\n",
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
    }

    /** Gives the processes that start from now on the variables with which {@code docker/job.yaml} finds its database. */
    void useDatabase(Postgres database) {
        environment.put("DATABASE_URL", database.url());
        environment.put("DATABASE_USER", Postgres.USER);
        environment.put("DATABASE_PASSWORD", Postgres.PASSWORD);
    }

    void startSession() throws IOException {
        startJobManager(StandaloneSessionClusterEntrypoint.class);
    }

    ClusterJob startApplication(String entryClass, Path jobFile) throws Exception {
        startJobManager(
                StandaloneApplicationClusterEntryPoint.class,
                "--jars",
                // Flink would copy any other URI to /opt/flink/artifacts, and run that copy for ever after.
                "local://" + jobJar.toUri().getRawPath(),
                "--job-classname",
                entryClass,
                jobFile.toString());
        Patience.until("the application's job", () -> !get("/jobs").path("jobs").isEmpty());
        return new ClusterJob(this, get("/jobs").at("/jobs/0/id").asText());
    }

    /** Without {@code javaOptions} it lacks the Vector API flag. Its id starts with {@code name} and a hyphen. */
    void startTaskManager(String name, boolean javaOptions) throws IOException {
        var memory = TaskExecutorProcessUtils.processSpecFromConfig(settings);
        List<String> command = words(ProcessMemoryUtils.generateJvmParametersStr(memory));
        command.addAll(words(javaOptions ? settings.getString("env.java.opts.taskmanager", "") : QUICK_COMPILER));
        command.addAll(List.of(TaskManagerRunner.class.getName(), "--configDir", folder.toString()));
        command.addAll(words(TaskExecutorProcessUtils.generateDynamicConfigsStr(memory)));
        command.add("-Dtaskmanager.resource-id=" + name + "-" + started);
        running.put(name, start(name, command));
        hasJavaOptions.put(name, javaOptions);
    }

    /** Sends SIGKILL to a task manager, and starts another under its name. */
    void killAndReplace(String name) throws IOException {
        running.remove(name).close();
        startTaskManager(name, hasJavaOptions.get(name));
    }

    /** Replaces a task manager that died in one of these two ways, as Compose and Kubernetes do. Any other death fails. */
    void supervise() throws IOException {
        for (String name : List.copyOf(running.keySet())) {
            FlinkProcess process = running.get(name);
            if (process.isAlive()) {
                continue;
            }
            String log = process.log();
            boolean isTaskManager = hasJavaOptions.containsKey(name);
            if (!isTaskManager || !(DIED_OF_A_LOST_PEER.matcher(log).find() || log.contains(TOO_SLOW_TO_START))) {
                throw new AssertionError(name + " died: " + process.lastTrouble());
            }
            System.out.println(name + " died of a lost peer or a slow start, and is replaced");
            killAndReplace(name);
        }
    }

    /** Returns text for a failed test's message, since a build server keeps no log files. */
    String lastTroubles() throws IOException {
        StringBuilder troubles = new StringBuilder();
        for (var process : running.entrySet()) {
            troubles.append(
                    "%n%s: %s".formatted(process.getKey(), process.getValue().lastTrouble()));
        }
        return troubles.toString();
    }

    FlinkProcess process(String name) {
        return running.get(name);
    }

    /** Returns the logs of all processes, including those that were killed. */
    List<String> logLines() throws IOException {
        List<String> lines = new ArrayList<>();
        try (var logs = Files.newDirectoryStream(folder, "*.log")) {
            for (Path log : logs) {
                lines.addAll(Files.readAllLines(log));
            }
        }
        return lines;
    }

    /** {@code flink run}. */
    ClusterJob submit(Path jobFile, String... options) throws Exception {
        Patience.until("the job manager", () -> get("/overview").has("slots-total"));
        List<String> arguments = new ArrayList<>(List.of("run", "--detached"));
        arguments.addAll(List.of(options));
        arguments.addAll(List.of(jobJar.toString(), jobFile.toString()));
        return new ClusterJob(this, flink(arguments, "submitted with JobID (\\w+)"));
    }

    /** The same through the REST API, which saves starting a JVM. {@code savepoint} may be null. */
    ClusterJob submitQuickly(Path jobFile, int parallelism, String savepoint) throws Exception {
        Patience.until("the job manager", () -> get("/overview").has("slots-total"));
        Path jar = Files.createDirectories(folder.resolve("flink-web-upload")).resolve("0_job.jar");
        if (!Files.exists(jar)) {
            Files.copy(jobJar, jar);
        }
        var request = JsonNodeFactory.instance
                .objectNode()
                .put("parallelism", parallelism)
                .put("savepointPath", savepoint);
        request.putArray("programArgsList").add(jobFile.toString());
        JsonNode answer = call("POST", "/jars/" + jar.getFileName() + "/run", request.toString());
        assertThat(answer.has("jobid")).as(answer.toString()).isTrue();
        return new ClusterJob(this, answer.get("jobid").asText());
    }

    /** Runs the {@code flink} command, and returns the group that {@code answer} finds in its output. */
    String flink(List<String> arguments, String answer) throws IOException {
        List<String> command = new ArrayList<>(List.of(QUICK_COMPILER, CliFrontend.class.getName()));
        command.addAll(arguments);
        try (FlinkProcess client = start("client", command)) {
            String output = client.succeed();
            return Pattern.compile(answer)
                    .matcher(output)
                    .results()
                    .findFirst()
                    .orElseThrow(() -> new AssertionError(output))
                    .group(1);
        }
    }

    /** Asks the REST API. The answer is empty while the job manager starts. */
    JsonNode get(String path) throws IOException, InterruptedException {
        return call("GET", path, "");
    }

    JsonNode call(String method, String path, String json) throws IOException, InterruptedException {
        supervise();
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://" + Loopback.HOST + ":" + restPort + path))
                .method(method, HttpRequest.BodyPublishers.ofString(json))
                .timeout(Duration.ofMinutes(2))
                .build();
        try {
            return Feed.parse(
                    http.send(request, HttpResponse.BodyHandlers.ofString()).body());
        } catch (ConnectException e) {
            return Feed.parse("{}");
        }
    }

    @Override
    public void close() {
        running.values().forEach(FlinkProcess::close);
    }

    private void startJobManager(Class<?> entryPoint, String... arguments) throws IOException {
        var memory = JobManagerProcessUtils.processSpecFromConfig(settings);
        List<String> command = words(JobManagerProcessUtils.generateJvmParametersStr(memory, settings));
        command.addAll(List.of(QUICK_COMPILER, entryPoint.getName(), "--configDir", folder.toString()));
        command.addAll(List.of(arguments));
        running.put(JOB_MANAGER, start(JOB_MANAGER, command));
    }

    private FlinkProcess start(String name, List<String> command) throws IOException {

        String forAll = settings.getString("env.java.default-opts.all", "");
        if (!forAll.isEmpty()) {
            command.addAll(0, words(forAll));
        }

        List<String> arguments = new ArrayList<>(
                List.of("-Djdk.net.hosts.file=" + folder.resolve("hosts"), "-Dsun.net.inetaddr.negative.ttl=0"));
        arguments.addAll(command);
        return new FlinkProcess(folder.resolve(started++ + "-" + name + ".log"), environment, arguments);
    }

    private static List<String> words(String line) {
        return new ArrayList<>(List.of(line.strip().split(" +")));
    }
}
