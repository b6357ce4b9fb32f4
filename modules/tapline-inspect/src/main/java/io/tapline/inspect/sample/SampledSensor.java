package io.tapline.inspect.sample;

import io.tapline.signal.Origin;
import io.tapline.signal.internal.order.RecordBatch;

/** One sensor's records, in the order in which a job would get them. */
public record SampledSensor(String sensor, RecordBatch<Origin> records) {}
