/** The sink that writes samples into a table of PostgreSQL. */
@NullMarked
package io.tapline.sinks.jdbc;

import org.jspecify.annotations.NullMarked;
