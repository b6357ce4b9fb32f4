package io.tapline.signal.internal.rules;

import io.tapline.signal.internal.StateIo;
import io.tapline.signal.internal.resample.Resample;
import io.tapline.signal.internal.stages.StepStage;
import io.tapline.signal.internal.stages.WindowGroup;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Stores the keys that say which steps a sensor's state belongs to. */
final class StepKeys {
    private StepKeys() {}

    static void write(DataOutput out, List<StepStage.Key> keys) throws IOException {
        StateIo.writeNumber(out, keys.size());
        for (StepStage.Key key : keys) {
            StateIo.writeText(out, key.type());
            StateIo.writeNumber(out, key.parameters().size());
            writeParameters(out, key);
        }
    }

    static List<StepStage.Key> read(DataInput in) throws IOException {
        List<StepStage.Key> keys = new ArrayList<>();
        for (int left = StateIo.readCount(in); left > 0; left--) {
            keys.add(readKey(in, StateIo.readText(in), StateIo.readCount(in)));
        }
        return keys;
    }

    /** Format 2 lists only the resamplers, since a group of windows stands before and after each. */
    static void writeFormat2(DataOutput out, List<StepStage.Key> keys) throws IOException {
        StateIo.writeNumber(out, keys.size() / 2);
        for (StepStage.Key key : keys) {
            writeParameters(out, key);
        }
    }

    static List<StepStage.Key> readFormat2(DataInput in) throws IOException {
        List<StepStage.Key> keys = new ArrayList<>(List.of(WindowGroup.KEY));
        for (int left = StateIo.readCount(in); left > 0; left--) {
            keys.add(readKey(in, Resample.TYPE, 2));
            keys.add(WindowGroup.KEY);
        }
        return keys;
    }

    private static void writeParameters(DataOutput out, StepStage.Key key) throws IOException {
        for (double parameter : key.parameters()) {
            out.writeDouble(parameter);
        }
    }

    private static StepStage.Key readKey(DataInput in, String type, int count) throws IOException {
        List<Double> parameters = new ArrayList<>();
        while (parameters.size() < count) {
            parameters.add(in.readDouble());
        }
        return new StepStage.Key(type, parameters);
    }
}
