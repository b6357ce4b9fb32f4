/** Kafka as a job's input and output. */
@NullMarked
package io.tapline.kafka;

import org.jspecify.annotations.NullMarked;
