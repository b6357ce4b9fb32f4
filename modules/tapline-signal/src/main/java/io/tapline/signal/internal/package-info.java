/** Filters one sensor's stream, without Flink. It is not API, and may change in any release. */
@NullMarked
package io.tapline.signal.internal;

import org.jspecify.annotations.NullMarked;
