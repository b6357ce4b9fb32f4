/**
 * Estimates a recording's rate from its stamps, which may be even, in bursts or uneven, and checks that later stamps
 * keep to it.
 */
@NullMarked
package io.tapline.recordings.clock;

import org.jspecify.annotations.NullMarked;
