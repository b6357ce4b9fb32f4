/** Files and folders as a job's input and output. */
@NullMarked
package io.tapline.pipeline.file;

import org.jspecify.annotations.NullMarked;
