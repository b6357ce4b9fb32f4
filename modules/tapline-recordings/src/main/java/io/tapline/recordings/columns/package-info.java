/** Infers what each column holds, and which columns are the sensor and the signals. */
@NullMarked
package io.tapline.recordings.columns;

import org.jspecify.annotations.NullMarked;
