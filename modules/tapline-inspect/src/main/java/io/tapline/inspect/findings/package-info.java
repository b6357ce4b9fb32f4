/** Analyses one sensor's stamps and values: rate, disorder, spikes, tones and hum. Not API. */
@NullMarked
package io.tapline.inspect.findings;

import org.jspecify.annotations.NullMarked;
