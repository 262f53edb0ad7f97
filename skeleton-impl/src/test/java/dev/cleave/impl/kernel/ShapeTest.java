package dev.cleave.impl.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.Divide;
import dev.cleave.Skeleton;
import java.lang.invoke.MethodHandles;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShapeTest {
  private static Skeleton.Builder<Object, Object> builder(int captured) {
    Divide<Object> divide = problem -> List.of(captured);
    return Skeleton.builder().divide(divide).combine(r -> r).base(p -> p).threshold(p -> true);
  }

  @Test
  void isOnePerCombinationOfLambdaClasses() {
    Shape shape = Shape.of(builder(1).build());

    assertThat(Shape.of(builder(2).build())).isSameAs(shape);
    assertThat(Shape.of(builder(1).base(p -> 0).build())).isNotSameAs(shape);
    assertThat(Shape.of(builder(1).combine(r -> 0).build())).isNotSameAs(shape);
    assertThat(Shape.of(builder(1).threshold(p -> false).build())).isNotSameAs(shape);
  }

  @Test
  void getsAKernelOfItsOwnOnceHot() {
    Skeleton<Object, Object> skeleton = builder(1).base(p -> "own " + p).build();
    Shape shape = Shape.of(skeleton);
    Kernel shared = shape.newKernel(skeleton, null);

    assertThat(shape.outgrows(shared, Shape.HOT_PROBLEMS - 1)).isFalse();
    assertThat(shape.outgrows(shared, 1)).isTrue();

    Kernel own = shape.newKernel(skeleton, null);
    assertThat(shared.getClass().isHidden()).isFalse();
    assertThat(own.getClass().isHidden()).isTrue();
    assertThat(shape.outgrows(own, 1)).isFalse();
    assertThat(own.run(7, 0, 0, false)).isEqualTo("own 7");
  }

  @Test
  void makesNoCopyWhereClassesCannotBeDefined() {
    assertThat(
            ClassCopies.instantiate(
                MethodHandles.publicLookup(),
                RecursiveKernel.class,
                Kernel.class,
                builder(1).build(),
                null))
        .isEmpty();
  }
}
