/**
 * The Kafka sink. It wraps that of Flink's connector, and adds three things: transactional ids are reused, messages are
 * checked against the topic's limits before they are sent, and a restore finds out whether output was lost.
 */
@NullMarked
package io.tapline.kafka.sink;

import org.jspecify.annotations.NullMarked;
