/** Stops a job before its sensors' state fills the heap. */
@NullMarked
package io.tapline.signal.internal.heap;

import org.jspecify.annotations.NullMarked;
