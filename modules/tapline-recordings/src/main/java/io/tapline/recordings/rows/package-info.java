/** Reads a table's rows, and checks that each agrees with what was inferred from the first ones. */
@NullMarked
package io.tapline.recordings.rows;

import org.jspecify.annotations.NullMarked;
