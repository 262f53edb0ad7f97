package dev.cleave.impl.patterns.loops;

import static java.util.Objects.requireNonNull;

import dev.cleave.impl.jit.HotCopies;
import java.lang.invoke.MethodHandles;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/** A type of array that can be reduced and scanned. The parameters are those of its loops. */
public final class ArrayType<A, V extends @Nullable Object, O> {
  public static final ArrayType<int[], Integer, IntBinaryOperator> INTS =
      new ArrayType<>(int.class, new IntLoops());
  public static final ArrayType<long[], Long, LongBinaryOperator> LONGS =
      new ArrayType<>(long.class, new LongLoops());
  public static final ArrayType<double[], Double, DoubleBinaryOperator> DOUBLES =
      new ArrayType<>(double.class, new DoubleLoops());
  private static final ArrayType<?, ?, ?> OBJECTS =
      new ArrayType<>(Object.class, new ObjectLoops());

  /** The type of its values, as far as that is known. */
  final Class<?> valueType;

  private final ArrayLoops<A, V, O> plain;
  private final HotCopies<ArrayLoops<A, V, O>> copies;

  @SuppressWarnings("unchecked") // A class literal has no type arguments.
  private ArrayType(Class<?> valueType, ArrayLoops<A, V, O> plain) {
    this.valueType = valueType;
    this.plain = plain;
    copies =
        new HotCopies<>(
            MethodHandles.lookup(),
            (Class<ArrayLoops<A, V, O>>) (Class<?>) ArrayLoops.class,
            plain);
  }

  @SuppressWarnings("unchecked") // The operator only gets the array's values, and its own.
  public static <T extends @Nullable Object> ArrayType<T[], T, BinaryOperator<T>> objects() {
    return (ArrayType<T[], T, BinaryOperator<T>>) OBJECTS;
  }

  /**
   * Returns the loops for {@code op}, which is about to see {@code values}. Neither may be null.
   */
  ArrayLoops<A, V, O> loopsFor(O op, A values) {
    int length = plain.length(requireNonNull(values, "values"));
    return copies.forLambda(requireNonNull(op, "op"), length);
  }
}
