/** Text for people: safe quoting, numbers with units, and the console. */
@NullMarked
package io.tapline.text;

import org.jspecify.annotations.NullMarked;
