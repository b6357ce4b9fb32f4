package io.tapline.signal.internal.records;

import io.tapline.design.InvalidInputException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a field of a Java object into doubles, and outputs back into that field's own type. */
public final class NumberConversion {
    private NumberConversion() {}

    /** A new array with the values of a number, a boolean, an array or a list. A null, also in place of all, gives NaN. */
    public static double[] read(@Nullable Object field) {
        if (field == null || field instanceof Number || field instanceof Boolean) {
            return new double[] {valueOf(field)};
        }
        if (field instanceof double[] doubles) {
            return doubles.clone();
        }
        if (field instanceof float[] floats) {
            double[] values = new double[floats.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = floats[i];
            }
            return values;
        }
        if (field instanceof int[] ints) {
            double[] values = new double[ints.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = ints[i];
            }
            return values;
        }
        if (field instanceof short[] shorts) {
            double[] values = new double[shorts.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = shorts[i];
            }
            return values;
        }
        if (field instanceof long[] longs) {
            return Arrays.stream(longs).asDoubleStream().toArray();
        }
        if (field instanceof boolean[] booleans) {
            return IntStream.range(0, booleans.length)
                    .mapToDouble(i -> booleans[i] ? 1 : 0)
                    .toArray();
        }
        return elementsOf(field).stream().mapToDouble(NumberConversion::valueOf).toArray();
    }

    /**
     * The outputs in the type of the field that they were {@link #read} from, which is not changed. Where an output is
     * NaN, the field's own value stays. Whole numbers are rounded, and clamped to their type's range. A boolean is true above one half.
     */
    @SuppressWarnings("unchecked") // A list comes back as an ArrayList, and all else in its own class.
    public static <V> V like(V field, double[] outputs) {
        return (V)
                (field instanceof Number || field instanceof Boolean
                        ? sampleLike(field, outputs[0])
                        : blockLike(field, outputs));
    }

    private static Object blockLike(Object field, double[] outputs) {
        if (field instanceof double[] doubles) {
            double[] copy = doubles.clone();
            replace(outputs, (i, output) -> copy[i] = output);
            return copy;
        }
        if (field instanceof float[] floats) {
            float[] copy = floats.clone();
            replace(outputs, (i, output) -> copy[i] = (float) output);
            return copy;
        }
        if (field instanceof int[] ints) {
            int[] copy = ints.clone();
            replace(outputs, (i, output) -> copy[i] = (int) Math.rint(output));
            return copy;
        }
        if (field instanceof short[] shorts) {
            short[] copy = shorts.clone();
            replace(outputs, (i, output) -> copy[i] = (short) whole(output, Short.MAX_VALUE));
            return copy;
        }
        if (field instanceof long[] longs) {
            long[] copy = longs.clone();
            replace(outputs, (i, output) -> copy[i] = (long) Math.rint(output));
            return copy;
        }
        if (field instanceof boolean[] booleans) {
            boolean[] copy = booleans.clone();
            replace(outputs, (i, output) -> copy[i] = isTrue(output));
            return copy;
        }
        List<Object> copy = new ArrayList<>(elementsOf(field));
        replace(outputs, (i, output) -> copy.set(i, sampleLike(copy.get(i), output)));
        return field instanceof Object[] array ? copy.toArray(array.clone()) : copy;
    }

    private interface Place {
        void put(int index, double output);
    }

    private static void replace(double[] outputs, Place place) {
        for (int i = 0; i < outputs.length; i++) {
            if (!Double.isNaN(outputs[i])) {
                place.put(i, outputs[i]);
            }
        }
    }

    private static Object sampleLike(Object old, double output) {
        if (Double.isNaN(output)) {
            return old;
        } else if (old instanceof Double) {
            return output;
        } else if (old instanceof Float) {
            return (float) output;
        } else if (old instanceof Long) {
            return (long) Math.rint(output);
        } else if (old instanceof Integer) {
            return (int) Math.rint(output);
        } else if (old instanceof Short) {
            return (short) whole(output, Short.MAX_VALUE);
        } else if (old instanceof Byte) {
            return (byte) whole(output, Byte.MAX_VALUE);
        } else if (old instanceof BigDecimal decimal) {
            return decimalOf(output, decimal.scale());
        } else if (old instanceof BigInteger) {
            return decimalOf(output, 0).toBigInteger();
        } else if (old instanceof Boolean) {
            return isTrue(output);
        }
        throw unfit(old);
    }

    /** Rounds to the nearer of 0 and 1. A tie goes to the even one, as it does for whole numbers. */
    private static boolean isTrue(double output) {
        return output > 0.5;
    }

    private static int whole(double value, int most) {
        return (int) Math.max(-most - 1, Math.min(most, Math.rint(value)));
    }

    private static BigDecimal decimalOf(double value, int scale) {
        double finite = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value));
        return BigDecimal.valueOf(finite).setScale(scale, RoundingMode.HALF_EVEN);
    }

    private static List<?> elementsOf(Object field) {
        if (field instanceof List<?> list) {
            return list;
        }
        if (field instanceof Object[] array) {
            return Arrays.asList(array);
        }
        throw unfit(field);
    }

    private static double valueOf(@Nullable Object element) {
        if (element instanceof Boolean state) {
            return state ? 1 : 0;
        }
        if (element != null && !(element instanceof Number)) {
            throw unfit(element);
        }
        return element == null ? Double.NaN : ((Number) element).doubleValue();
    }

    private static InvalidInputException unfit(Object value) {
        return new InvalidInputException(
                "values must be numbers or booleans, or a double[], float[], long[], int[], short[], boolean[] or List"
                        + " of them, but a getter gave a " + value.getClass().getTypeName());
    }
}
