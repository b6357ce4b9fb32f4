/** Turns the parameters that flags and job files share into stages and stream options. */
@NullMarked
package io.tapline.rules.parse;

import org.jspecify.annotations.NullMarked;
