package io.tapline.sql.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.types.logical.ArrayType;
import org.apache.flink.table.types.logical.BooleanType;
import org.junit.jupiter.api.Test;

class ValueConverterTest {
    @Test
    void aBooleanColumnIsOneOrZeroAndStaysBoolean() {
        ValueConverter single = new ValueConverter(new BooleanType());
        ValueConverter block = new ValueConverter(new ArrayType(new BooleanType()));
        ArrayData states = new GenericArrayData(new boolean[] {true, false});

        assertThat(ValueConverter.holdsNumbers(new BooleanType())).isTrue();
        assertThat(single.read(true)).containsExactly(1);
        assertThat(single.write(true, new double[] {0.4})).isEqualTo(false);
        assertThat(block.read(states)).containsExactly(1, 0);
        assertThat(((ArrayData) requireNonNull(block.write(states, new double[] {0.4, 0.6}))).toBooleanArray())
                .containsExactly(false, true);
    }
}
