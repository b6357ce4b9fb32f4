/** Sources and sinks. Not API, but their uids and state layouts are in users' savepoints. */
@NullMarked
package io.tapline.pipeline;

import org.jspecify.annotations.NullMarked;
