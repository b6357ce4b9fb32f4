/** The page of {@code tapline watch}: a job's rules, tried on its live input. Not API. */
@NullMarked
package io.tapline.inspect.watch;

import org.jspecify.annotations.NullMarked;
