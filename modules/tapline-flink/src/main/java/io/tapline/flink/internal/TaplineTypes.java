package io.tapline.flink.internal;

import io.tapline.flink.internal.runtime.CodecType;
import io.tapline.signal.Reject;
import io.tapline.signal.Sample;
import io.tapline.signal.SampleBlock;
import io.tapline.signal.internal.output.OutputBatch;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.util.OutputTag;

/** Tapline's types as Flink sees them. None uses Kryo. */
public final class TaplineTypes {
    public static final TypeInformation<Sample> SAMPLE = CodecType.withColumns(Codecs.SAMPLE);
    public static final TypeInformation<SampleBlock> BLOCK = CodecType.withColumns(Codecs.BLOCK);
    public static final TypeInformation<Reject> REJECT = CodecType.withColumns(Codecs.REJECT);
    public static final TypeInformation<ReadingOrReject> READING_OR_REJECT = CodecType.opaque(Codecs.READING_OR_REJECT);
    public static final TypeInformation<ShuffleRecord> SHUFFLE_RECORD = CodecType.opaque(Codecs.SHUFFLE_RECORD);
    public static final TypeInformation<OutputBatch> FILTERED = CodecType.opaque(Codecs.FILTERED);
    public static final OutputTag<Reject> REJECTS = new OutputTag<>("rejects", REJECT);

    private TaplineTypes() {}

    /** A stamp as Flink's event time. */
    public static long eventTime(long timeNanos) {
        return Math.floorDiv(timeNanos, 1_000_000);
    }
}
