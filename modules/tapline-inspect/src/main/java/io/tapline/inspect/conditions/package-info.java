/** Finds what the job leaves alone but the user should know, such as a stuck sensor, each with its remedy. */
@NullMarked
package io.tapline.inspect.conditions;

import org.jspecify.annotations.NullMarked;
