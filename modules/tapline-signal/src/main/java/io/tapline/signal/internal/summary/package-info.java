/** The stage {@code summary}, which turns each window of samples into a few figures. */
@NullMarked
package io.tapline.signal.internal.summary;

import org.jspecify.annotations.NullMarked;
