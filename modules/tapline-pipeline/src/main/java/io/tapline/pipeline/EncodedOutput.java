package io.tapline.pipeline;

import io.tapline.flink.internal.TaplineTypes;
import io.tapline.flink.internal.runtime.StreamGraphs;
import io.tapline.messages.OutputFormat;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import java.util.Optional;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** An output of messages or lines. Besides results, it can take rejects and the source's own messages. */
public interface EncodedOutput extends Output {
    OutputFormat format();

    <T> void write(DataStream<T> records, OutputContent<T> content);

    /** Cuts results to a size that this output accepts. Those that it cannot accept go to the side output of rejects. */
    default <T extends Reading> SingleOutputStreamOperator<T> limitReadings(DataStream<T> results) {
        return results.flatMap(new BlockCutter<>(), results.getType());
    }

    /** Sends whole messages that this output cannot accept to the side output of rejects. By default it accepts all. */
    default SingleOutputStreamOperator<WholeMessage> limitMessages(DataStream<WholeMessage> messages) {
        return messages.filter(message -> true);
    }

    @Override
    default <T extends Reading> Optional<DataStream<Reject>> writeResults(DataStream<T> results, String name) {
        DataStream<T> writable = results;
        Optional<DataStream<Reject>> unwritable = Optional.empty();
        if (format().syntax() == OutputFormat.Syntax.INFLUX) {
            SingleOutputStreamOperator<T> checked = results.process(new LineProtocolCheck<T>(), results.getType())
                    .name("check")
                    .uid(Destination.uid(name, "check"));
            writable = checked;
            unwritable = Optional.of(checked.getSideOutput(TaplineTypes.REJECTS));
        }
        SingleOutputStreamOperator<T> accepted =
                limitReadings(writable).name("cut").uid(Destination.uid(name, "cut"));
        write(accepted, new OutputContent.Results<>(name));
        DataStream<Reject> tooLarge = accepted.getSideOutput(TaplineTypes.REJECTS);
        return Optional.of(
                unwritable.map(others -> StreamGraphs.union(tooLarge, others)).orElse(tooLarge));
    }

    /** Adds the operators that write the source's own messages, and returns the rejects for those that are too large. */
    default DataStream<Reject> writeMessages(DataStream<WholeMessage> messages, String name) {
        SingleOutputStreamOperator<WholeMessage> accepted =
                limitMessages(messages).name("fit").uid(Destination.uid(name, "fit"));
        write(accepted, new OutputContent.WholeMessages(name));
        return accepted.getSideOutput(TaplineTypes.REJECTS);
    }
}
