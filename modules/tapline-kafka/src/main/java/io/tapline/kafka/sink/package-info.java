/** The Kafka sink: Flink's, with a bounded set of transactional ids, messages that fit, and true reports of loss. */
@NullMarked
package io.tapline.kafka.sink;

import org.jspecify.annotations.NullMarked;
