package dev.cleave.impl.patterns.sorts;

/**
 * Cuts the values into buckets, each a range of a power of two. A greater value never has a lesser
 * digit.
 *
 * <p>A linear split has buckets of one width from the least value up. A logarithmic one, for values
 * that crowd round some centre, has 8 buckets for each doubling of the distance from it.
 *
 * @param origin the least value, or the centre
 * @param shift the bits of a linear bucket's width, or {@link #LOGARITHMIC}
 */
record Split(long origin, int shift, int digits) {
  private static final int LOGARITHMIC = -1;
  private static final int OCTAVE_BITS = 3;
  private static final int EACH_SIDE = Long.SIZE << OCTAVE_BITS;

  /** The sign, the exponent and the first {@link #OCTAVE_BITS} of a double's fraction. */
  private static final int LEAD_BITS = 12 + OCTAVE_BITS;

  /** The logarithmic digit of each difference between ints, by its {@link #lead}. */
  private static final short[] DIGIT_BY_LEAD = new short[1 << LEAD_BITS];

  static {
    Split aboutZero = logarithmic(0);
    for (int digit = aboutZero.digit(-(1L << Integer.SIZE));
        digit <= aboutZero.digit(1L << Integer.SIZE);
        digit++) {
      DIGIT_BY_LEAD[lead(aboutZero.least(digit) + 0.5)] = (short) digit;
    }
  }

  static Split linear(long min, int spreadBits, int digitBits) {
    return new Split(
        min, Math.max(spreadBits - digitBits, 0), 1 << Math.min(spreadBits, digitBits));
  }

  static Split logarithmic(long centre) {
    return new Split(centre, LOGARITHMIC, 2 * EACH_SIDE);
  }

  int digit(long value) {
    if (shift != LOGARITHMIC) {
      return (int) ((value - origin) >>> shift);
    }
    // Below the centre, inverting the bits mirrors both the distance and the digit.
    int onesIfBelow = value < origin ? -1 : 0;
    long distance = (value - origin) ^ onesIfBelow;
    int dropped =
        Long.SIZE - OCTAVE_BITS - 1 - Long.numberOfLeadingZeros(distance | 1 << OCTAVE_BITS);
    return EACH_SIDE + (((dropped << OCTAVE_BITS) + (int) (distance >>> dropped)) ^ onesIfBelow);
  }

  /**
   * As {@link #digit(long)}, in a third of the instructions. A double holds the difference exactly,
   * and its leading bits are a logarithm. Adding a half makes the two sides mirror each other.
   */
  int digit(int value) {
    return shift != LOGARITHMIC
        ? (value - (int) origin) >>> shift
        : DIGIT_BY_LEAD[lead(value - (origin - 0.5))];
  }

  private static int lead(double number) {
    return (int) (Double.doubleToRawLongBits(number) >>> (Long.SIZE - LEAD_BITS));
  }

  /** Returns the bits in which a bucket's values may differ, once its least is taken off. */
  int widthBits(int digit) {
    return shift != LOGARITHMIC ? shift : Math.max((rank(digit) >> OCTAVE_BITS) - 1, 0);
  }

  /** Returns the least value that has {@code digit}. */
  long least(int digit) {
    if (shift != LOGARITHMIC) {
      return origin + ((long) digit << shift);
    }
    int dropped = widthBits(digit);
    long distance = (long) (rank(digit) - (dropped << OCTAVE_BITS)) << dropped;
    return digit >= EACH_SIDE ? origin + distance : origin - distance - (1L << dropped);
  }

  private static int rank(int digit) {
    return digit >= EACH_SIDE ? digit - EACH_SIDE : EACH_SIDE - 1 - digit;
  }
}
