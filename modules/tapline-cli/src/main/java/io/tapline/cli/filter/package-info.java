/** The work of {@code tapline filter}: it runs one recording through its rules, and writes CSV or WAV. Not API. */
@NullMarked
package io.tapline.cli.filter;

import org.jspecify.annotations.NullMarked;
