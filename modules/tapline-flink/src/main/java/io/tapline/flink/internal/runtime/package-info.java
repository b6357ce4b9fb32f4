/** All the code that needs Flink's internal API, so that a new Flink release affects only this package. Not API. */
@NullMarked
package io.tapline.flink.internal.runtime;

import org.jspecify.annotations.NullMarked;
