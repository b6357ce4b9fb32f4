/** What a linear filter does to each frequency, in the one form that reports and dry runs need of every kind of filter. */
@NullMarked
package io.tapline.signal.internal.response;

import org.jspecify.annotations.NullMarked;
