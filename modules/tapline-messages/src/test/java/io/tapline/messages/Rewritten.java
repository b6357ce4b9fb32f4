package io.tapline.messages;

import io.tapline.messages.paths.WholeMessageReader;
import io.tapline.messages.rewrite.WaitingMessageCodec;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.signal.Reject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** What comes out of messages whose every value goes through one function. */
final class Rewritten implements WholeMessageReader.Sink {
    final List<byte[]> messages = new ArrayList<>();
    final List<String> names = new ArrayList<>();
    final List<String> faults = new ArrayList<>();

    private final WholeMessageReader reader;
    private final DoubleUnaryOperator filter;

    Rewritten(MessageFormat format, DoubleUnaryOperator filter) {
        this.reader = format.newReader();
        this.filter = filter;
    }

    Rewritten add(byte[] message) {
        byte[] key = {'k'};
        reader.read(new WholeMessage(message, key, 1234, new String[0], new byte[0][], Received.ORIGIN, 0), this);
        return this;
    }

    @Override
    public void message(String sensor, long timeNanos, String[] fields, double[][] values, byte[] template) {
        Arrays.stream(fields).forEach(field -> names.add(sensor + "|" + field));
        Arrays.setAll(values, field -> Arrays.stream(values[field]).map(filter).toArray());
        messages.add(WaitingMessageCodec.fill(template, values).value());
    }

    @Override
    public void reject(Reject reject) {
        faults.add(reject.detail());
    }
}
