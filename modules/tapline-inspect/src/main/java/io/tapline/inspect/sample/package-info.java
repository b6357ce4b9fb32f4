/** A bounded part of a topic or a file. Not API. */
@NullMarked
package io.tapline.inspect.sample;

import org.jspecify.annotations.NullMarked;
