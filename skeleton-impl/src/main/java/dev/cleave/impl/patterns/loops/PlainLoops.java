package dev.cleave.impl.patterns.loops;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The class that is copied for each hot lambda. It must have no lambdas or nested classes. */
final class PlainLoops extends InnerLoops {
  @Override
  void visit(int from, int to, IntConsumer body) {
    for (int i = from; i < to; i++) {
      body.accept(i);
    }
  }

  @Override
  void visitLongs(long from, long to, LongConsumer body) {
    for (long i = from; i < to; i++) {
      body.accept(i);
    }
  }

  @Override
  <T extends @Nullable Object> void visit(
      List<T> list, int from, int to, Consumer<? super T> body) {
    for (int i = from; i < to; i++) {
      body.accept(list.get(i));
    }
  }
}
