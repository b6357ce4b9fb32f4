/** Flink and Kafka inside this process, on loopback only. Not API. */
@NullMarked
package io.tapline.embedded;

import org.jspecify.annotations.NullMarked;
