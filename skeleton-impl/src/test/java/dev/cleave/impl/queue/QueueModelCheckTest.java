package dev.cleave.impl.queue;

import static org.assertj.core.api.Assertions.assertThatCode;

import dev.cleave.QueueStrategy;
import dev.cleave.testing.Exhaustive;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lincheck explores the interleavings of each queue, and holds them against a plain deque. */
@Tag("lincheck")
@Timeout(300)
public class QueueModelCheckTest {
  @ParameterizedTest
  @ValueSource(classes = {LockFree.class, Locking.class, Shared.class})
  void isLinearizable(Class<?> queue) {
    ModelCheckingOptions options =
        new ModelCheckingOptions()
            .sequentialSpecification(Model.class)
            .threads(3)
            .actorsBefore(2)
            .actorsPerThread(3)
            .actorsAfter(2)
            .iterations(
                queue == LockFree.class ? Exhaustive.choose(15, 60) : Exhaustive.choose(2, 6))
            .invocationsPerIteration(250);

    assertThatCode(() -> options.check(queue)).doesNotThrowAnyException();
  }

  /** A task with an identity of its own, however often its value is pushed. */
  record Box(int value) {
    static Integer open(Box box) {
      return box == null ? null : box.value;
    }
  }

  /** A queue with one owner. */
  public abstract static class Owned {
    final WorkQueue<Box> queue;

    Owned(WorkQueue<Box> queue) {
      this.queue = queue;
    }

    @Operation(nonParallelGroup = "owner")
    public void push(int value) {
      queue.push(new Box(value));
    }

    @Operation(nonParallelGroup = "owner")
    public Integer pop() {
      return Box.open(queue.pop());
    }

    @Operation
    public Integer steal() {
      return Box.open(queue.steal());
    }
  }

  /** Starts with one slot, so that it grows and wraps around at once. */
  public static class LockFree extends Owned {
    public LockFree() {
      super(new ChaseLevDeque<>(1));
    }

    @Operation(nonParallelGroup = "owner")
    public Integer popIfEven() {
      return Box.open(queue.popIf(box -> box.value % 2 == 0));
    }

    @Operation
    public Integer stealIfEven() {
      return Box.open(queue.stealIf(box -> box.value % 2 == 0));
    }
  }

  public static class Locking extends Owned {
    public Locking() {
      super(WorkQueues.create(QueueStrategy.LOCKING, null));
    }
  }

  /** Every thread is an owner. */
  public static class Shared {
    private final WorkQueue<Integer> queue = WorkQueues.create(QueueStrategy.SHARED, null);

    @Operation
    public void push(int value) {
      queue.push(value);
    }

    @Operation
    public Integer pop() {
      return queue.pop();
    }

    @Operation
    public Integer steal() {
      return queue.steal();
    }
  }

  public static class Model {
    private final Deque<Integer> deque = new ArrayDeque<>();

    public void push(int value) {
      deque.addLast(value);
    }

    public Integer pop() {
      return deque.pollLast();
    }

    public Integer steal() {
      return deque.pollFirst();
    }

    public Integer popIfEven() {
      return !deque.isEmpty() && deque.getLast() % 2 == 0 ? pop() : null;
    }

    public Integer stealIfEven() {
      return !deque.isEmpty() && deque.getFirst() % 2 == 0 ? steal() : null;
    }
  }
}
