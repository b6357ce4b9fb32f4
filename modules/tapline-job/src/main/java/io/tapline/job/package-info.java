/** Reads job files, and submits them through {@code flink run}. This is no public API. */
@NullMarked
package io.tapline.job;

import org.jspecify.annotations.NullMarked;
