/**
 * Recordings as people save them: the one reader behind filter, replay and the job's file source. Not API.
 *
 * <p>The first rows give a {@link io.tapline.recordings.RecordingDescription}, in the steps {@code table}, {@code time}, {@code
 * columns} and {@code clock}. Then {@code rows} reads every row, and checks it against the description.
 */
@NullMarked
package io.tapline.recordings;

import org.jspecify.annotations.NullMarked;
