package io.tapline.flink.internal;

import io.tapline.flink.internal.runtime.CodecType;
import io.tapline.signal.FilterRules;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.output.OutputBatch;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.util.OutputTag;

/** The Flink type information for Tapline's types. None of them falls back to Kryo. */
public final class TaplineTypes {
    public static final TypeInformation<Sample> SAMPLE = CodecType.withColumns(Codecs.SAMPLE);
    static final TypeInformation<SampleBlock> BLOCK = CodecType.withColumns(Codecs.BLOCK);
    static final TypeInformation<Reject> REJECT = CodecType.withColumns(Codecs.REJECT);
    public static final TypeInformation<ReadingOrReject> READING_OR_REJECT = CodecType.opaque(Codecs.READING_OR_REJECT);
    public static final TypeInformation<ShuffleRecord> SHUFFLE_RECORD = CodecType.opaque(Codecs.SHUFFLE_RECORD);
    static final TypeInformation<OutputBatch> OUTPUT_BATCH = CodecType.opaque(Codecs.OUTPUT_BATCH);
    public static final TypeInformation<FilterRules> RULES = CodecType.opaque(Codecs.RULES);

    public static final OutputTag<Reject> REJECTS = new OutputTag<>("rejects", REJECT);

    private TaplineTypes() {}

    /** Converts a timestamp in nanoseconds to Flink's event time, in milliseconds. */
    public static long eventTime(long timeNanos) {
        return Math.floorDiv(timeNanos, 1_000_000);
    }
}
