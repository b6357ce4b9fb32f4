/** The sink that writes samples into Parquet files. */
@NullMarked
package io.tapline.sinks.parquet;

import org.jspecify.annotations.NullMarked;
