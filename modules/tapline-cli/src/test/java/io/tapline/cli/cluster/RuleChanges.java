package io.tapline.cli.cluster;

import io.tapline.cli.run.Topics;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Publishes sets of rules that differ in one sensor's taps, and a bad message with every second one. */
final class RuleChanges {
    private static final List<String> BAD_MESSAGES = List.of(
            "{filters: [",
            "{filters: [{type: notch, rate: 500, at: 400}]}",
            "{filters: [{type: taps, taps: taps.txt}]}");

    private final String servers;
    private final JobText text;
    private final TunedSegment sensor;
    private final Random random;
    private final List<Long> badOffsets = new ArrayList<>();
    private int sets;

    RuleChanges(String servers, JobText text, TunedSegment sensor, Random random) {
        this.servers = servers;
        this.text = text;
        this.sensor = sensor;
        this.random = random;
    }

    /** Returns once the broker has the messages, whether or not the job has read them. */
    void publish() throws Exception {
        double[] taps = JobText.symmetricNoise(text.taps.length, random);
        sensor.allow(taps);
        String valid = text.rulesMessage(taps);
        List<String> messages = new ArrayList<>(List.of(valid));
        if (sets++ % 2 == 0) {
            messages.add(BAD_MESSAGES.get(random.nextInt(BAD_MESSAGES.size())));
            Collections.shuffle(messages, random);
        }
        try (var producer = Topics.producer(servers)) {
            for (String message : messages) {
                long offset = producer.send(new ProducerRecord<>(JobText.CONTROL, message))
                        .get()
                        .offset();
                if (!message.equals(valid)) {
                    badOffsets.add(offset);
                }
            }
        }
    }

    int sets() {
        return sets;
    }

    List<Long> badOffsets() {
        return badOffsets;
    }
}
