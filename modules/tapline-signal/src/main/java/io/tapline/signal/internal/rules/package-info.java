/** Rules: which steps a sensor gets, the checks of their options, and what all sensors of a rule share. */
@NullMarked
package io.tapline.signal.internal.rules;

import org.jspecify.annotations.NullMarked;
