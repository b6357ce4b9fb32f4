/** Finds the columns that give the time, and reads them. */
@NullMarked
package io.tapline.recordings.time;

import org.jspecify.annotations.NullMarked;
