/**
 * The Kafka source. The enumerator and the reader of Flink's connector list and assign the partitions, keep the offsets
 * and commit them. Each class here adds one thing that they lack, and its comment says why.
 */
@NullMarked
package io.tapline.kafka.source;

import org.jspecify.annotations.NullMarked;
