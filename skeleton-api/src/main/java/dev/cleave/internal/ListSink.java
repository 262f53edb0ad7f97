package dev.cleave.internal;

import dev.cleave.Recursion;
import dev.cleave.SkeletonException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The sink of a list view, which only collects the children. */
final class ListSink<P> implements Consumer<P> {
  private final Thread thread = Thread.currentThread();
  private final List<P> children = new ArrayList<>();
  private boolean closed;
  private volatile @Nullable SkeletonException misuse;

  private ListSink() {}

  static <P> List<P> childrenOf(P problem, Recursion.Children<P> children) throws Exception {
    ListSink<P> sink = new ListSink<>();
    try {
      children.emit(problem, sink);
    } finally {
      sink.closed = true;
    }
    SkeletonException swallowed = sink.misuse;
    if (swallowed != null) {
      throw swallowed;
    }
    return sink.children;
  }

  @Override
  public void accept(P child) {
    if (Thread.currentThread() != thread || closed) {
      SkeletonException refusal = BrokenContracts.misusedSink(thread);
      misuse = refusal;
      throw refusal;
    }
    if (child == null) {
      misuse = BrokenContracts.nullChild();
    }
    children.add(child);
  }
}
