/** The implementation of the SQL function. Not API. */
@NullMarked
package io.tapline.sql.internal;

import org.jspecify.annotations.NullMarked;
