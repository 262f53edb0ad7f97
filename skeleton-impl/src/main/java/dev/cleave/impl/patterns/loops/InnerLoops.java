package dev.cleave.impl.patterns.loops;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The loops that call a user's lambda once per element. As with a skeleton's kernel, a hot lambda
 * class gets a copy of them, in which it inlines and may vectorise.
 */
abstract class InnerLoops {
  InnerLoops() {}

  abstract void visit(int from, int to, IntConsumer body);

  abstract void visitLongs(long from, long to, LongConsumer body);

  abstract <T extends @Nullable Object> void visit(
      List<T> list, int from, int to, Consumer<? super T> body);
}
