/** The format of unknown messages, and where they keep sensor, time and values. Not API. */
@NullMarked
package io.tapline.inspect.fields;

import org.jspecify.annotations.NullMarked;
