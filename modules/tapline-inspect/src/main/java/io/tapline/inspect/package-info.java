/**
 * Proposes a job for an unknown topic or file. The subpackages run in this order: sample, fields, findings, proposal,
 * views. Not API.
 */
@NullMarked
package io.tapline.inspect;

import org.jspecify.annotations.NullMarked;
