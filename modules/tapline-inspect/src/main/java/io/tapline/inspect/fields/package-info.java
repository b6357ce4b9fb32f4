/** Detects the format of unknown messages, and which fields hold the sensor, the time and the values. Not API. */
@NullMarked
package io.tapline.inspect.fields;

import org.jspecify.annotations.NullMarked;
