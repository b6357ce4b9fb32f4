/** Reads a part of a topic or a file, within limits on memory and time. Not API. */
@NullMarked
package io.tapline.inspect.sample;

import org.jspecify.annotations.NullMarked;
