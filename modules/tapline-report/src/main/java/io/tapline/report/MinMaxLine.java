package io.tapline.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * A line of any length in bounded memory. Neighbouring points share a bucket that keeps their lowest and highest value,
 * so no spike is lost. Lines that were given the same x have the same {@link #x}.
 */
final class MinMaxLine {
    static final int MOST_BUCKETS = 16_384;

    private static final class Bucket {
        private final double firstX;
        private double lastX;
        private double lowest = Double.NaN;
        private double highest = Double.NaN;
        private boolean falls;

        Bucket(double x) {
            firstX = x;
        }

        void add(double x, double y) {
            lastX = x;
            if (Double.isFinite(y) && !(y >= lowest)) {
                lowest = y;
                falls = true;
            }
            if (Double.isFinite(y) && !(y <= highest)) {
                highest = y;
                falls = false;
            }
        }

        double earlier() {
            return falls ? highest : lowest;
        }

        double later() {
            return falls ? lowest : highest;
        }
    }

    private List<Bucket> buckets = new ArrayList<>();
    private long pointsPerBucket = 1;
    private long points;

    /** Adds a point to the right of all others. */
    void add(double x, double y) {
        if ((points++ & (pointsPerBucket - 1)) == 0) {
            if (buckets.size() == MOST_BUCKETS) {
                joinPairs();
            }
            buckets.add(new Bucket(x));
        }
        buckets.get(buckets.size() - 1).add(x, y);
    }

    /** How many points were reduced to each lowest and highest value. Up to 2, none has been left out. */
    long pointsPerBucket() {
        return pointsPerBucket;
    }

    double[] x() {
        return drawn(bucket -> bucket.firstX, bucket -> bucket.lastX);
    }

    double[] y() {
        return drawn(Bucket::earlier, Bucket::later);
    }

    private double[] drawn(ToDoubleFunction<Bucket> first, ToDoubleFunction<Bucket> second) {
        DoubleStream.Builder values = DoubleStream.builder();
        for (Bucket bucket : buckets) {
            values.add(first.applyAsDouble(bucket));
            if (bucket.lastX > bucket.firstX) {
                values.add(second.applyAsDouble(bucket));
            }
        }
        return values.build().toArray();
    }

    private void joinPairs() {
        List<Bucket> joined = new ArrayList<>();
        for (int i = 0; i < buckets.size(); i += 2) {
            Bucket next = buckets.get(i + 1);
            buckets.get(i).add(next.lastX, next.earlier());
            buckets.get(i).add(next.lastX, next.later());
            joined.add(buckets.get(i));
        }
        buckets = joined;
        pointsPerBucket *= 2;
    }
}
