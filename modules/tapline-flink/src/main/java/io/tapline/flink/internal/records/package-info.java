/** The packer, streams and state for {@code filterRecords}, which returns the user's own records. Not API. */
@NullMarked
package io.tapline.flink.internal.records;

import org.jspecify.annotations.NullMarked;
