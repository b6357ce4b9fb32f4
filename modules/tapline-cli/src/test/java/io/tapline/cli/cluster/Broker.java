package io.tapline.cli.cluster;

import io.tapline.embedded.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;

/** A real broker that can be stopped, started again, and made slow. */
final class Broker implements AutoCloseable {
    static final int PARTITIONS = 4;

    private final Path folder;
    private EmbeddedBroker broker;

    Broker(Path folder, String... topics) throws IOException, InterruptedException {
        this.folder = folder;
        start(0);
        for (String topic : topics) {
            broker.createTopic(topic, PARTITIONS);
        }
    }

    String servers() {
        return broker.servers();
    }

    void startAgain() throws IOException {
        start(broker.port());
    }

    void growTo(String topic, int partitions) throws Exception {
        try (Admin admin = broker.admin()) {
            admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions)))
                    .all()
                    .get();
        }
    }

    /** Limits all producers together; null lifts the limit. */
    void throttle(Double bytesPerSecond) throws Exception {
        var everyone = new ClientQuotaEntity(Map.of(ClientQuotaEntity.USER, "ANONYMOUS"));
        var limit = new ClientQuotaAlteration.Op("producer_byte_rate", bytesPerSecond);
        try (Admin admin = broker.admin()) {
            admin.alterClientQuotas(List.of(new ClientQuotaAlteration(everyone, List.of(limit))))
                    .all()
                    .get();
        }
    }

    @Override
    public void close() {
        broker.close();
    }

    private void start(int port) throws IOException {
        // With few windows, a limit takes hold at once.
        broker = EmbeddedBroker.start(folder, port, settings -> settings.put("quota.window.num", "2"));
    }
}
