package io.tapline.pipeline;

import io.tapline.flink.internal.FilterMetrics;
import io.tapline.flink.internal.TaplineTypes;
import io.tapline.messages.InfluxWriter;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.RejectReason;
import io.tapline.signal.Sample;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/** Rejects the samples that line protocol cannot spell. One such line would make a database refuse its whole batch. */
final class LineProtocolCheck<T extends Reading> extends ProcessFunction<T, T> {
    private static final long serialVersionUID = 1L;

    private transient Counter rejects;
    private String lastGoodName = "";

    @Override
    public void open(OpenContext context) {
        rejects = FilterMetrics.rejects(getRuntimeContext().getMetricGroup(), RejectReason.MALFORMED);
    }

    @Override
    public void processElement(T reading, Context context, Collector<T> out) {
        Sample sample = (Sample) reading;
        boolean canSpell = (!lastGoodName.isEmpty() && lastGoodName.equals(sample.sensor()))
                || InfluxWriter.canSpell(sample.sensor());
        if (canSpell && Double.isFinite(sample.value())) {
            lastGoodName = sample.sensor();
            out.collect(reading);
            return;
        }
        rejects.inc();
        String detail = canSpell
                ? "line protocol has no spelling for the filtered value"
                : "line protocol cannot spell a control character or this backslash in a name";
        context.output(TaplineTypes.REJECTS, new Reject(RejectReason.MALFORMED, detail, null, sample, null));
    }
}
