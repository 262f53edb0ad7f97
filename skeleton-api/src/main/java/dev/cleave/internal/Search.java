package dev.cleave.internal;

import static java.util.Objects.requireNonNull;

import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.Threshold;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The form of a search.
 *
 * <p>All kinds but {@code findAll} are one: find the first solution of the highest <em>score</em>.
 * That is the value for a maximum, and its negative for a minimum. In a plain search every score
 * and every bound is 0, so the first match prunes all to its right. NaN stands for "no score yet",
 * since nothing is at most NaN.
 *
 * @param ordered the children as the program wrote them, if they can stop early
 * @param value null, as is {@code bound}, in a plain search
 * @param limit the most solutions in the result. It is boxed since a kernel's copy of a form has
 *     null for each part that is no constant
 * @param start a solution that an optimisation begins with, as if it lay to the left of the tree
 */
public record Search<P>(
    Kind kind,
    Recursion.Children<P> children,
    Recursion.@Nullable OrderedChildren<P> ordered,
    @Nullable Threshold<P> threshold,
    Recursion.@Nullable SearchBase<P> base,
    Recursion.Condition<P> goal,
    Recursion.@Nullable DoubleValue<P> value,
    Recursion.@Nullable DoubleValue<P> bound,
    Integer limit,
    @Nullable P start)
    implements Form {
  /** The limit that no list can pass. */
  public static final int NO_LIMIT = Integer.MAX_VALUE;

  /** What is looked for. */
  public enum Kind {
    FIRST("findFirst"),
    ANY("findAny"),
    ALL("findAll"),
    MAXIMUM("maximize"),
    MINIMUM("minimize");

    private final String method;

    Kind(String method) {
      this.method = method;
    }

    @Override
    public String toString() {
      return method;
    }
  }

  @Override
  public @Nullable Object[] lambdas() {
    return new @Nullable Object[] {
      goal,
      value,
      bound,
      ordered != null ? ordered : children,
      AutoThreshold.codeOf(threshold),
      base
    };
  }

  @Override
  public Class<?> resultType() {
    return kind == Kind.ALL ? List.class : Optional.class;
  }

  public boolean isOptimization() {
    return value != null;
  }

  /** Returns what turns a value into a score, and back. */
  public double sign() {
    return kind == Kind.MINIMUM ? -1 : 1;
  }

  /** Returns the highest score that anything in the tree may have. */
  public double ceiling() {
    return isOptimization() ? Double.POSITIVE_INFINITY : 0;
  }

  /** Returns this search with another threshold. */
  public Search<P> with(Threshold<P> other) {
    return new Search<>(kind, children, ordered, other, base, goal, value, bound, limit, start);
  }

  /** Returns this optimisation with a first solution. */
  public Search<P> startingFrom(P solution) {
    return new Search<>(
        kind, children, ordered, threshold, base, goal, value, bound, limit, solution);
  }

  /** Returns the score of a solution. */
  double scoreOf(P solution) throws Exception {
    return score("value", value, solution);
  }

  /** Returns a score that nothing at or under {@code problem} exceeds. */
  double boundOf(P problem) throws Exception {
    return score("bound", bound, problem);
  }

  private double score(String name, Recursion.@Nullable DoubleValue<P> measure, P problem)
      throws Exception {
    double score = measure == null ? 0 : sign() * measure.of(problem);
    if (Double.isNaN(score)) {
      throw BrokenContracts.notANumber(name);
    }
    return score;
  }

  /**
   * Returns the score of the {@link #start}.
   *
   * @throws SkeletonException if that is no solution
   */
  public double scoreOfStart() throws Exception {
    P first = requireNonNull(start);
    if (!goal.test(first)) {
      throw new SkeletonException(
          "startingFrom(...) needs a solution, but isSolution returned false for it");
    }
    return scoreOf(first);
  }

  /** Returns the skeleton of a search for one solution. */
  public Skeleton<P, Optional<P>> toSkeleton() {
    return SerialSearch.<P, Optional<P>>listView(
        this, found -> found.stream().findFirst(), one -> one.stream().toList());
  }

  /** Returns the skeleton of a search for many. */
  public Skeleton<P, List<P>> toListSkeleton() {
    return SerialSearch.<P, List<P>>listView(this, Collections::unmodifiableList, all -> all);
  }
}
