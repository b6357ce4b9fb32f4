package io.tapline.benchmarks.trials;

import io.tapline.design.FirFilter;
import io.tapline.signal.Sample;
import io.tapline.sql.TaplineFunction;
import io.tapline.sql.internal.CallArguments;
import io.tapline.sql.internal.RowDataInputStrategy;
import java.io.IOException;
import java.util.Arrays;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.functions.ProcessTableFunction;
import org.apache.flink.table.functions.SpecializedFunction;
import org.apache.flink.table.functions.UserDefinedFunction;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.utils.DataTypeUtils;
import org.apache.flink.types.ColumnList;

/**
 * The rows a second of one query over a table of samples, with Tapline's function or with one that hands each row on.
 * One job runs through all rounds, and its source stands still between them.
 */
public final class SqlTrial implements Trial {
    private static final int TAPS = 75;
    private static final FleetSource FLEET = FleetSource.of(1000, 1);

    /** The first two million are the sensors' wait at their start, and come out all at once. */
    private static final long WARM_UP_ROWS = 3_000_000;

    private static final long WARM_UP_MILLIS = 5000;
    private static final RowType READING = (RowType) DataTypes.ROW(
                    DataTypes.FIELD("device", DataTypes.STRING()),
                    DataTypes.FIELD("ts", DataTypes.TIMESTAMP(3)),
                    DataTypes.FIELD("x", DataTypes.DOUBLE()))
            .getLogicalType();

    private static volatile boolean standsStill;

    private final LocalJob job;

    SqlTrial(boolean passThrough, String backend) throws Exception {
        job = new LocalJob(backend, 1);
        query(job.environment, FLEET, ArrayTrials.filter(FLEET.rateHz(), TAPS), passThrough)
                .sinkTo(new CountingSink<>());
        job.start();
        while (CountingSink.SAMPLES.sum() < WARM_UP_ROWS) {
            job.sleep(50);
        }
        rate(WARM_UP_MILLIS);
    }

    @Override
    public double run() throws Exception {
        return rate(LocalJob.CHECKPOINT_MILLIS);
    }

    private double rate(long millis) throws Exception {
        long start = System.nanoTime();
        long before = CountingSink.SAMPLES.sum();
        setStill(false);
        job.sleep(millis);
        setStill(true);
        return (CountingSink.SAMPLES.sum() - before) * 1e9 / (System.nanoTime() - start);
    }

    private static void setStill(boolean still) {
        standsStill = still;
    }

    @Override
    public void close() throws IOException {
        setStill(false);
        job.close();
    }

    private static DataStream<RowData> query(
            StreamExecutionEnvironment job, FleetSource fleet, FirFilter filter, boolean passThrough) {
        StreamTableEnvironment tables = StreamTableEnvironment.create(job);
        tables.createTemporarySystemFunction("F", passThrough ? PassThrough.class : TaplineFunction.class);
        tables.createTemporaryView("readings", fleet.samples(job).map(SqlTrial::rowOf, InternalTypeInfo.of(READING)));
        Table output = tables.sqlQuery("SELECT * FROM F(input => TABLE readings PARTITION BY device,"
                + " time_column => DESCRIPTOR(ts), value_columns => DESCRIPTOR(x),"
                + " rule => '{type: taps, rate: " + fleet.rateHz() + ", taps: " + Arrays.toString(filter.taps())
                + "}')");
        return tables.toDataStream(
                output,
                DataTypeUtils.toInternalDataType(output.getResolvedSchema().toPhysicalRowDataType()));
    }

    private static RowData rowOf(Sample sample) throws InterruptedException {
        while (standsStill) {
            Thread.sleep(5);
        }
        return GenericRowData.of(
                StringData.fromString(sample.sensor()),
                TimestampData.fromEpochMillis(sample.timeNanos() / 1_000_000),
                sample.value());
    }

    /** The least that such a function can do: it has no state, and takes Flink's internal rows as Tapline's does. */
    public static final class PassThrough extends ProcessTableFunction<RowData> implements SpecializedFunction {
        private static final long serialVersionUID = 1L;

        private boolean planned;

        @Override
        public TypeInference getTypeInference(DataTypeFactory types) {
            return (planned
                            ? CallArguments.signature().inputTypeStrategy(new RowDataInputStrategy())
                            : CallArguments.signature())
                    .build();
        }

        @Override
        public UserDefinedFunction specialize(SpecializedContext context) {
            PassThrough function = new PassThrough();
            function.planned = true;
            return function;
        }

        public void eval(RowData row, ColumnList time, ColumnList values, String rule) {
            GenericRowData output = new GenericRowData(3);
            output.setField(0, row.getTimestamp(1, 3));
            output.setField(1, row.getDouble(2));
            collect(output);
        }
    }
}
