/** What one sensor's stamps and values show. Not API. */
@NullMarked
package io.tapline.inspect.findings;

import org.jspecify.annotations.NullMarked;
