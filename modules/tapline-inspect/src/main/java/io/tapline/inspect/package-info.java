/** From an unknown topic or file to a job: sample, fields, findings, job, show. Not API. */
@NullMarked
package io.tapline.inspect;

import org.jspecify.annotations.NullMarked;
