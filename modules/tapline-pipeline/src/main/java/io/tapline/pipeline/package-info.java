/**
 * A job as a Flink pipeline, and the interfaces of its sources and sinks. This is no public API, but its operator uids
 * and state layouts are in users' savepoints.
 */
@NullMarked
package io.tapline.pipeline;

import org.jspecify.annotations.NullMarked;
