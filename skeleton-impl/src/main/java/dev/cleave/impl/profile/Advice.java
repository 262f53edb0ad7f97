package dev.cleave.impl.profile;

import dev.cleave.Skeleton;
import dev.cleave.internal.AutoThreshold;
import dev.cleave.internal.Fold;
import dev.cleave.internal.Form;
import dev.cleave.internal.Search;
import dev.cleave.internal.WholeProgram;
import org.jspecify.annotations.Nullable;

/**
 * What the findings may name, for one form of skeleton.
 *
 * <p>Every form is recorded as four lambdas, but its author may have written others: a fold has a
 * {@code merge} and no {@code combine}, a search may have no base, and a {@code Runnable} has none
 * of them. Advice on something that the program lacks only misleads. So each word of a finding that
 * depends on the form comes from here.
 *
 * @param divide what the program calls the code that divides
 * @param combine the same for the code that combines, or null if it has none
 * @param leaves what says where dividing stops
 * @param forTinyNodes what to do when nodes are tiny, in whole sentences
 */
record Advice(String divide, @Nullable String combine, Leaves leaves, String forTinyNodes) {
  /** What says where dividing stops. */
  enum Leaves {
    /** A fixed threshold, with a base. */
    FIXED("threshold"),

    /** {@code Threshold.auto}, in a job that learns. */
    LEARNT("smallest size"),

    /** A tree of ranges that learns, and takes no smallest size. */
    LEARNT_RANGES(null),

    /** {@code Threshold.auto} in a memoised job, which only goes by the smallest size. */
    SMALLEST("smallest size"),

    /** There is no base that could solve a subtree, with or without a threshold. */
    NO_BASE(null),

    /** There is no tree: the one leaf is a {@code Runnable}. */
    PROGRAM(null);

    /** What the program can lower to get smaller calls of base, or null if there is nothing. */
    final @Nullable String setting;

    Leaves(@Nullable String setting) {
      this.setting = setting;
    }

    boolean isLearnt() {
      return this == LEARNT || this == LEARNT_RANGES;
    }
  }

  private static final String OR_FORK =
      " Where no size tells a problem's work, write a plain recursive method with Fork.";

  static Advice of(Skeleton<?, ?> skeleton) {
    Form form = Form.of(skeleton);
    boolean isAuto = skeleton.threshold() instanceof AutoThreshold;
    if (skeleton.base() instanceof WholeProgram) {
      return new Advice("", null, Leaves.PROGRAM, "");
    }
    if (form instanceof Form.Memo memo) {
      return of(memo.skeleton()).memoized();
    }
    if (form instanceof Search<?> search) {
      return ofSearch(search);
    }
    if (form instanceof Fold.OfSink<?, ?> fold) {
      // A fold of two arguments has one lambda as both its base and its start.
      return fold.threshold() == null || (!isAuto && fold.base() == fold.start())
          ? new Advice(
              "call of children",
              "merge",
              Leaves.NO_BASE,
              "Give the tree Threshold.auto(size, smallest), and call fold(base, start, merge)"
                  + " or its long or double form, with your serial code for a whole subtree first."
                  + OR_FORK)
          : withBase("call of children", "merge", isAuto);
    }
    if (form instanceof Fold.OfLongs) {
      return new Advice(
          "call of left and right",
          "merge",
          Leaves.FIXED,
          "Make base your serial code for a whole subtree, and raise the threshold. To have that"
              + " learnt, use Recursion.of(children, Threshold.auto(size, smallest))."
              + OR_FORK);
    }
    if (form instanceof Fold.OfRanges) {
      String combine = form instanceof Fold.RangesToVoid ? "call of after" : "merge";
      return isAuto
          ? new Advice(
              "split",
              combine,
              Leaves.LEARNT_RANGES,
              "The threshold is learnt, and has not risen far enough to help. Try a fixed one, or"
                  + " write a plain recursive method with Fork.")
          : new Advice(
              "split",
              combine,
              Leaves.FIXED,
              "Let base solve a range of any length, and leave the threshold out:"
                  + " Recursion.halving() and ofRanges(split) learn it, as Threshold.auto does.");
    }
    return withBase("divide", "combine", isAuto);
  }

  private static Advice ofSearch(Search<?> search) {
    return search.base() == null
        ? new Advice(
            "call of children",
            null,
            Leaves.NO_BASE,
            "Give the tree Threshold.auto(size, smallest), and hand your serial search of a whole"
                + " subtree to withBase.")
        : withBase("call of children", null, search.threshold() instanceof AutoThreshold);
  }

  private static Advice withBase(String divide, @Nullable String combine, boolean isAuto) {
    return isAuto
        ? new Advice(
            divide,
            combine,
            Leaves.LEARNT,
            "The threshold is learnt, and has not risen far enough to help. It cannot rise where a"
                + " problem is no smaller than its parent."
                + OR_FORK)
        : new Advice(
            divide,
            combine,
            Leaves.FIXED,
            "Let base be your serial code for a problem of any size, and make the threshold"
                + " Threshold.auto(size, smallest)."
                + OR_FORK);
  }

  private Advice memoized() {
    return new Advice(
        divide,
        combine,
        leaves == Leaves.LEARNT
            ? Leaves.SMALLEST
            : leaves == Leaves.LEARNT_RANGES ? Leaves.NO_BASE : leaves,
        "Memoising in parallel pays only when a key's own work takes some microseconds. Give each"
            + " key more work, or use plain recursion with a HashMap.");
  }
}
