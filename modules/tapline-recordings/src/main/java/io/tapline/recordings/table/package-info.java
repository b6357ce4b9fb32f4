/** Infers a text file's layout, and turns its lines into rows of cells with column names. */
@NullMarked
package io.tapline.recordings.table;

import org.jspecify.annotations.NullMarked;
