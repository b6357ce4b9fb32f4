/** Groups of like sensors, and the job file for them. Not API. */
@NullMarked
package io.tapline.inspect.proposal;

import org.jspecify.annotations.NullMarked;
