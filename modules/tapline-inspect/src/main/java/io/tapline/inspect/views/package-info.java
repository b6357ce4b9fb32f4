/** An inspection as text, as JSON and as a page. Not API. */
@NullMarked
package io.tapline.inspect.views;

import org.jspecify.annotations.NullMarked;
