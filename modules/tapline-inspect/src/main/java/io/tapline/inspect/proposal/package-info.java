/** Groups similar sensors, proposes a rule for each group, and writes the job file. Not API. */
@NullMarked
package io.tapline.inspect.proposal;

import org.jspecify.annotations.NullMarked;
