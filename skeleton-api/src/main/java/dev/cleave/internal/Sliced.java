package dev.cleave.internal;

import dev.cleave.Skeleton;
import dev.cleave.spi.Piece;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The form of a job that works on a part of another skeleton's tree, within a time slice.
 *
 * @param start where in that tree its root lies
 * @param toBeat in a search, the score that a solution must exceed, or NaN
 */
public record Sliced(Skeleton<?, ?> skeleton, State state, Piece.Unstarted start, double toBeat)
    implements Form {
  @Override
  public @Nullable Object[] lambdas() {
    return Form.of(skeleton).lambdas();
  }

  @Override
  public Class<?> resultType() {
    return Form.of(skeleton).resultType();
  }

  /**
   * Returns where the slice's jobs on this skeleton keep what they have learnt of its threshold.
   */
  public Queue<Object> learnt() {
    return state.learnt.computeIfAbsent(skeleton, first -> new ConcurrentLinkedQueue<>());
  }

  /** How far a slice has got. It is shared by all its jobs. */
  public static final class State {
    public volatile boolean hasWorked;
    public volatile boolean noDivides;
    public volatile boolean over;

    /** Whether one of the slice's jobs has logged the warning that they would all log. */
    public final AtomicBoolean hasWarned = new AtomicBoolean();

    private final Map<Skeleton<?, ?>, Queue<Object>> learnt = new ConcurrentHashMap<>();

    /** Says that a job is about to call a lambda that gets it somewhere. */
    public void noteWork() {
      if (!hasWorked) {
        hasWorked = true;
      }
    }
  }
}
