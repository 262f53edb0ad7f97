package dev.cleave.impl.patterns.sorts;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplitTest {
  @ParameterizedTest
  @ValueSource(ints = {Integer.MIN_VALUE, -1_000, -1, 0, 1, 77_777, Integer.MAX_VALUE})
  void anIntHasTheLogarithmicDigitOfTheSameLong(int centre) {
    assertAgreesAtEveryBorder(Split.logarithmic(centre), Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  @ParameterizedTest
  @ValueSource(ints = {Integer.MIN_VALUE, -1_000, 0, Integer.MAX_VALUE - 5_000})
  void anIntHasTheLinearDigitOfTheSameLong(int min) {
    int bits = Long.SIZE - Long.numberOfLeadingZeros((long) Integer.MAX_VALUE - min);
    assertAgreesAtEveryBorder(Split.linear(min, bits, 10), min, Integer.MAX_VALUE);
  }

  private static void assertAgreesAtEveryBorder(Split split, long min, long max) {
    LongStream borders =
        LongStream.range(0, split.digits())
            .map(digit -> split.least((int) digit))
            .flatMap(least -> LongStream.of(least - 1, least, least + 1));
    long[] values =
        LongStream.concat(borders, LongStream.of(min, max))
            .filter(value -> min <= value && value <= max)
            .toArray();

    assertThat(values).hasSizeGreaterThan(500);
    for (long value : values) {
      int digit = split.digit(value);
      assertThat(split.digit((int) value)).as("the digit of %d", value).isEqualTo(digit);
      assertThat(value - split.least(digit)).isBetween(0L, (1L << split.widthBits(digit)) - 1);
    }
  }
}
