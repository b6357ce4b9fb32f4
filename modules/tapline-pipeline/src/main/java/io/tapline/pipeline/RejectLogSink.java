package io.tapline.pipeline;

import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.text.Text;
import java.time.Duration;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sink for a job that has none for rejects. It logs the first few of each minute, and then how many more there
 * were.
 */
final class RejectLogSink implements Sink<Reject> {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(RejectLogSink.class);
    private static final int LINES_PER_PERIOD = 10;
    private static final Duration PERIOD = Duration.ofMinutes(1);

    @Override
    public SinkWriter<Reject> createWriter(WriterInitContext context) {
        return new Writer();
    }

    private static final class Writer implements SinkWriter<Reject> {
        private long periodStart = System.nanoTime();
        private long inPeriod;

        @Override
        public void write(Reject reject, Context context) {
            flush(false);
            if (++inPeriod <= LINES_PER_PERIOD) {
                Sample sample = reject.sample();
                LOG.warn(
                        "rejected as {}{}{}: {}",
                        reject.reason().word(),
                        sample == null ? "" : ", sensor " + Text.printable(sample.sensor()),
                        reject.origin() == null ? "" : " (" + Text.printable(String.valueOf(reject.origin())) + ")",
                        Text.printable(reject.detail()));
            }
        }

        @Override
        public void flush(boolean endOfInput) {
            long now = System.nanoTime();
            if (endOfInput || now - periodStart >= PERIOD.toNanos()) {
                if (inPeriod > LINES_PER_PERIOD) {
                    LOG.warn(
                            "{} more rejects are not shown; a 'rejects' sink in the job file keeps them all",
                            inPeriod - LINES_PER_PERIOD);
                }
                periodStart = now;
                inPeriod = 0;
            }
        }

        @Override
        public void close() {}
    }
}
