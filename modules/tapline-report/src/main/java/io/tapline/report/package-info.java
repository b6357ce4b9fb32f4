/** What a filter does, shown to a person: in the terminal and as an HTML page. Not API. */
@NullMarked
package io.tapline.report;

import org.jspecify.annotations.NullMarked;
