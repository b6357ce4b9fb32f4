package io.tapline.signal.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SampleQueueTest {
    @Test
    void queuesThatShareAFileKeepTheirOrder() {
        BlockFile file = new BlockFile();
        List<SampleQueue> queues = List.of(new SampleQueue(file), new SampleQueue(file));
        long[] added = new long[2];
        long[] taken = new long[2];
        Random random = new Random(1);
        for (int round = 0; round < 30; round++) {
            int which = random.nextInt(2);
            SampleQueue queue = queues.get(which);
            for (int n = random.nextInt(15_000); n > 0; n--, added[which]++) {
                queue.add(added[which], added[which] + which / 2.0);
            }
            assertThat(queue.takeAt(-1)).isNaN();
            for (int n = random.nextInt(18_000); n > 0 && taken[which] < added[which]; n--, taken[which]++) {
                assertThat(queue.takeAt(taken[which])).isEqualTo(taken[which] + which / 2.0);
            }
            assertThat(queue.isEmpty()).isEqualTo(taken[which] == added[which]);
        }
    }
}
