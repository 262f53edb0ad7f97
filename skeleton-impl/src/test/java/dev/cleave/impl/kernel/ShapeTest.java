package dev.cleave.impl.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.Base;
import dev.cleave.Combine;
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

    assertThat(shape.outgrows(skeleton, shared, Shape.HOT_PROBLEMS - 1)).isFalse();
    assertThat(shape.outgrows(skeleton, shared, 1)).isTrue();

    Kernel own = shape.newKernel(skeleton, null);
    assertThat(shared.getClass().isHidden()).isFalse();
    assertThat(own.getClass().isHidden()).isTrue();
    assertThat(shape.outgrows(skeleton, own, 1)).isFalse();
    assertThat(own.run(7, 0, 0, false)).isEqualTo("own 7");
  }

  private static Kernel hotKernel(Shape shape, Skeleton<Object, Object> skeleton) {
    assertThat(shape.outgrows(skeleton, shape.newKernel(skeleton, null), Shape.HOT_PROBLEMS))
        .isTrue();
    return shape.newKernel(skeleton, null);
  }

  private static Skeleton<Object, Object> answering(Object captured) {
    return builder(1).base(p -> captured).build();
  }

  @Test
  void aHotKernelRunsEachSkeletonsOwnCaptures() {
    Shape shape = Shape.of(answering("first"));

    assertThat(hotKernel(shape, answering("first")).run(7, 0, 0, false)).isEqualTo("first");
    assertThat(shape.newKernel(answering("second"), null).run(7, 0, 0, false)).isEqualTo("second");
  }

  @Test
  void aPatternsHotKernelRunsSkeletonsOfAnyClasses() {
    Shape shape = Shape.of(ShapeTest.class);

    assertThat(hotKernel(shape, builder(1).base(p -> "first").build()).run(7, 0, 0, false))
        .isEqualTo("first");
    assertThat(shape.newKernel(builder(1).base(p -> "second").build(), null).run(7, 0, 0, false))
        .isEqualTo("second");
  }

  private static final class Itself implements Base<Object, Object> {
    @Override
    public Object solve(Object problem) {
      return this;
    }
  }

  @Test
  void fixesOnlyLambdasThatCaptureNothing() {
    Combine<Object> combine = r -> r;
    Skeleton<Object, Object> skeleton = builder(1).combine(combine).base(new Itself()).build();

    assertThat(FixedLambdas.of(skeleton))
        .isEqualTo(new FixedLambdas(null, combine, combine, null, skeleton.threshold()));
  }

  @Test
  void aHotKernelCallsEitherFormOfCombineWhetherItCapturesOrNot() {
    List<String> tag = List.of("tag");

    assertThat(combineHot(builder(1).combine(r -> r.get(0)))).isEqualTo("result");
    assertThat(combineHot(builder(1).combine(r -> tag + " " + r))).isEqualTo("[tag] [result]");
    assertThat(combineHot(builder(1).combine((p, r) -> p + " " + r))).isEqualTo("7 [result]");
    assertThat(combineHot(builder(1).combine((p, r) -> tag + " " + p))).isEqualTo("[tag] 7");
  }

  private static Object combineHot(Skeleton.Builder<Object, Object> builder) {
    Skeleton<Object, Object> skeleton = builder.build();
    return hotKernel(Shape.of(skeleton), skeleton).combine(7, 0, new Object[] {"result"});
  }

  @Test
  void makesNoCopyWhereClassesCannotBeDefined() {
    assertThat(
            ClassCopies.instantiate(
                MethodHandles.publicLookup(),
                RecursiveKernel.class,
                Kernel.class,
                FixedLambdas.NONE,
                builder(1).build(),
                null))
        .isEmpty();
  }
}
