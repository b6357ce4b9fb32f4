/** The third step: the contract for all stages, and the stages that map a window of samples to one. */
@NullMarked
package io.tapline.signal.internal.stages;

import org.jspecify.annotations.NullMarked;
