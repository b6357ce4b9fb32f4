package io.tapline.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A submitted job, as Flink's REST API shows it. */
record ClusterJob(Cluster cluster, String id) {
    private static final int SOURCE = 0;

    /** {@code flink stop}. Returns the savepoint. */
    String stop(String... options) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("stop", "-Dclient.timeout=4min"));
        arguments.addAll(List.of(options));
        arguments.add(id);
        return cluster.flink(arguments, "Savepoint completed. Path: (\\S+)");
    }

    /** The same through the REST API. */
    String stopQuickly(boolean drain) throws Exception {
        String status = "/savepoints/"
                + cluster.call("POST", "/jobs/" + id + "/stop", "{\"drain\": " + drain + "}")
                        .path("request-id")
                        .asText();
        Patience.until("the savepoint", () -> get(status).hasNonNull("operation"));
        JsonNode result = get(status).get("operation");
        assertThat(result.has("location")).as(result.toString()).isTrue();
        return result.get("location").asText();
    }

    /** Returns the last checkpoint, which the job leaves behind. */
    String cancel() throws Exception {
        cluster.call("PATCH", "/jobs/" + id, "");
        Patience.until(
                "the job's end", () -> get("/status").path("status").asText().equals("CANCELED"));
        // The job manager may answer from a stale cache, so the checkpoint folder is read instead.
        Path some = Path.of(
                URI.create(checkpoints().at("/latest/completed/external_path").asText()));
        try (var folders = Files.list(some.getParent())) {
            return folders.filter(folder -> Files.exists(folder.resolve("_metadata")))
                    .max(Comparator.comparing(folder ->
                            Long.parseLong(folder.getFileName().toString().replace("chk-", ""))))
                    .orElseThrow()
                    .toUri()
                    .toString();
        }
    }

    JsonNode checkpoints() throws Exception {
        return get("/checkpoints");
    }

    /** How often it has started from a savepoint or a checkpoint. */
    int restores() throws Exception {
        return checkpoints().at("/counts/restored").asInt();
    }

    /** The checkpoint that it last started from. */
    JsonNode restored() throws Exception {
        return get("/checkpoints/details/" + checkpoints().at("/latest/restored/id"));
    }

    String stateBackend() throws Exception {
        return get("/checkpoints/config").path("state_backend").asText();
    }

    /** Summed over the source's subtasks. */
    long sourceBlockedMillis() throws Exception {
        return vertex(SOURCE).at("/metrics/accumulated-backpressured-time").asLong();
    }

    /** The name of the task manager of each of the filter's subtasks. */
    List<String> hosts() throws Exception {
        return get(filterPath()).findValuesAsText("taskmanager-id").stream()
                .map(host -> host.replaceFirst("-\\d+$", ""))
                .toList();
    }

    /** One of Tapline's metrics, for each of the filter's subtasks. */
    List<Long> metric(String name) throws Exception {
        List<Long> values = new ArrayList<>();
        int subtasks = hosts().size();
        for (int subtask = 0; subtask < subtasks; subtask++) {
            String path = filterPath() + "/subtasks/" + subtask + "/metrics?get=Tapline_filter.tapline." + name;
            Patience.until(path, () -> {
                JsonNode value = get(path).at("/0/value");
                return !value.isMissingNode() && values.add(value.asLong());
            });
        }
        return values;
    }

    long total(String metric) throws Exception {
        return metric(metric).stream().mapToLong(Long::longValue).sum();
    }

    /** A control topic adds vertices, so the filter's has no fixed place. A job that is starting may list none. */
    private String filterPath() throws Exception {
        for (JsonNode vertex : get("").path("vertices")) {
            if (vertex.path("name").asText().contains("Tapline filter")) {
                return "/vertices/" + vertex.path("id").asText();
            }
        }
        return "/vertices/";
    }

    private JsonNode vertex(int index) throws Exception {
        return get("").path("vertices").path(index);
    }

    private JsonNode get(String path) throws IOException, InterruptedException {
        return cluster.get("/jobs/" + id + path);
    }
}
