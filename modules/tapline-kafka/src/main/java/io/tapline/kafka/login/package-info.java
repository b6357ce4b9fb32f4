/** What Kafka's logins need to work under Flink's class loaders. */
@NullMarked
package io.tapline.kafka.login;

import org.jspecify.annotations.NullMarked;
