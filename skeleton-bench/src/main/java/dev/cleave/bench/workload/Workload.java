package dev.cleave.bench.workload;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializationContext;
import com.google.gson.JsonSerializer;
import com.google.gson.annotations.JsonAdapter;
import dev.cleave.bench.io.Names;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The table of everything that the command line can run or time.
 *
 * <p>An entry names the method that makes its {@link Contest}: the input, the check, Cleave's ways
 * to solve it and the peers' ways. A <em>sample</em> is an entry that users may name. A new one
 * needs nothing else: {@code list} and {@code run} take it, and if it is a skeleton, so do {@code
 * profile}, {@code tune}, {@code bench} and the suite {@code peers}. The other entries are measured
 * by the suites that have a row for them. Every name is stored in results.json, and so is for good.
 */
@JsonAdapter(Workload.Name.class)
@SuppressWarnings("ImmutableEnumChecker") // An entry is not changed once its constant is made.
public enum Workload {
  FIB(skeleton(Sums::fib, "the SIZE-th Fibonacci number", "40").thresholds(1, 10)),
  SUM(
      skeleton(Sums::array, "the sum of an array that holds 1 to SIZE", "8388608")
          .thresholds(1, 4096)
          .intArrays(1)),
  MERGESORT(sort(Sorts::mergeSort, 3).intArrays(4)),
  QUICKSORT(sort(Sorts::quickSort, 2).intArrays(3)),
  QUEENS(skeleton(Counting::queens, "counts the placements of SIZE queens", "12").thresholds(0, 8)),
  PARTITIONS(
      skeleton(Counting::partitions, "counts the ways to write SIZE as a sum", "70")
          .thresholds(0, 30)),
  FIRST_QUEENS(skeleton(Searches::firstQueens, "finds the first placement of SIZE queens", "24")),
  SUDOKU(
      skeleton(
          Searches::sudoku,
          "counts the solutions of a Sudoku: 81 digits or dots, hard or loose",
          "hard")),
  CLIQUE(
      skeleton(
          Optima::clique,
          "the largest clique of a DIMACS file or a generated graph",
          "hamming8-4")),
  KNAPSACK(skeleton(Optima::knapsack, "packs the most valuable of SIZE random items", "60")),
  EDIT_DISTANCE(
      skeleton(
          Memos::editDistance, "the edit distance of two random texts of SIZE letters", "500")),
  TREE_SUM(skeleton(Sums::tree, "the sum of a linked tree that holds 1 to SIZE", "4000000")),
  DU(skeleton(Directories::usage, "the bytes of the regular files under PATH", ".")),
  UTS(skeleton(UtsTrees::count, "searches the unbalanced tree T1, T1L, T3 or T3L", "T1")),
  STRASSEN(
      skeleton(Numerics::strassen, "multiplies two SIZE by SIZE matrices", "512")
          .thresholds(1, 64)),
  INTEGRATE(skeleton(Numerics::integral, "integrates x sin x from 0 to SIZE", "200")),
  FFT(fork(Numerics::fft, "finds the tone in SIZE noisy points by a Fourier transform", "1048576")),
  PERFT(fork(Counting::reversi, "counts the games of Reversi of SIZE turns", "10")),
  EPCC1(loop(Loops::epcc1, "EPCC's loop 1, whose work falls with the index, SIZE times")),
  EPCC2(loop(Loops::epcc2, "EPCC's loop 2, with a few heavy iterations, SIZE times")),

  TINY(lab(Sums::tinyFib).backToBack()),
  /** The same job as the first of its JVM, which the lab times from the start of main. */
  COLD_START(lab(Sums::tinyFib)),
  SPAWN(lab(Sums::spawningFib)),
  COSTLY_KEYS(lab(Memos::costlyKeys)),
  SLOW_LEAVES(lab(Leaves::slow)),
  SLOW_LEAVES_AFTER_TINY(lab(Leaves::slowAfterTinyJobs)),
  SLOW_CLUSTER(lab(Leaves::cheapThenSlow)),
  WAKE_UP(lab(Leaves::meeting)),
  WAITING_LEAVES(lab(Sleepers::blocking)),
  SLEEPING_TREE(lab(Sleepers::tree)),
  PUSH_POP(lab(BareQueues::pushAndPop).backToBack()),
  PUSH_STEAL(lab(BareQueues::pushAndSteal).backToBack()),
  FOR_EACH(lab(Loops::fill).backToBack().intArrays(1)),
  REDUCE(lab(Loops::sum).backToBack().intArrays(1)),
  REGION(lab(Loops::region).backToBack()),
  SORT_INTS(lab(LibrarySorts::ints)),
  SORT_OBJECTS(lab(LibrarySorts::objects)),
  MAP(lab(Items::map)),
  FILTER(lab(Items::filterList)),
  FILTER_HASH_SET(lab(Items::filterHashSet)),
  FILTER_TREE_VALUES(lab(Items::filterTreeValues)),
  GROUPING_BY(lab(Items::group)),
  GROUP_LINES(lab(Items::groupLines)),
  SUPPLY_ASYNC(lab(Items::supplyAsync)),
  FARM(lab(Items::farm));

  /** What the command line can do with an entry. */
  public enum Kind {
    SKELETON,
    /** A plain method that uses {@code Fork}. */
    FORK,
    /** A loop, whose size is a number of repetitions and whose variant is a schedule. */
    LOOP,
    /** No sample: only suites measure it. */
    LAB
  }

  /**
   * The fixed thresholds that a sample takes.
   *
   * @param usual a good one, for the benchmarks that need it fixed
   */
  public record Thresholds(int least, int usual) {}

  private static final class Entry {
    private final Kind kind;
    private final Function<Case, Contest<?>> contest;
    private final String summary;
    private final String usualSize;
    private @Nullable Thresholds thresholds;
    private @Nullable BiFunction<int[], Integer, Contest<int[]>> sort;
    private boolean backToBack;
    private int intArrays;

    Entry(Kind kind, Function<Case, Contest<?>> contest, String summary, String usualSize) {
      this.kind = kind;
      this.contest = contest;
      this.summary = summary;
      this.usualSize = usualSize;
    }

    @CanIgnoreReturnValue
    Entry thresholds(int least, int usual) {
      thresholds = new Thresholds(least, usual);
      return this;
    }

    @CanIgnoreReturnValue
    Entry backToBack() {
      backToBack = true;
      return this;
    }

    @CanIgnoreReturnValue
    Entry intArrays(int count) {
      intArrays = count;
      return this;
    }
  }

  private static Entry skeleton(Function<Case, Contest<?>> contest, String summary, String size) {
    return new Entry(Kind.SKELETON, contest, summary, size);
  }

  /** Returns the entry of a sort that needs room for {@code copies} of its input to run at all. */
  private static Entry sort(BiFunction<int[], Integer, Contest<int[]>> sort, int copies) {
    Entry entry =
        skeleton(
            trial -> sort.apply(Sizes.randomInts(trial.size(), copies), trial.threshold()),
            "sorts SIZE random integers, or --input",
            "1000000");
    entry.sort = sort;
    return entry.thresholds(1, 2000);
  }

  private static Entry fork(Function<Case, Contest<?>> contest, String summary, String size) {
    return new Entry(Kind.FORK, contest, summary, size);
  }

  private static Entry loop(Function<Case, Contest<?>> contest, String summary) {
    return new Entry(Kind.LOOP, contest, summary, "" + Loops.PUBLISHED_REPETITIONS).backToBack();
  }

  private static Entry lab(Function<Case, Contest<?>> contest) {
    return new Entry(Kind.LAB, contest, "", "");
  }

  private final Entry entry;

  Workload(Entry entry) {
    this.entry = entry;
  }

  /** Returns the entries of these kinds, in the table's order. */
  public static List<Workload> of(Kind... kinds) {
    return Arrays.stream(values()).filter(each -> List.of(kinds).contains(each.kind())).toList();
  }

  public static List<Workload> samples() {
    return of(Kind.SKELETON, Kind.FORK, Kind.LOOP);
  }

  public Kind kind() {
    return entry.kind;
  }

  public String summary() {
    return entry.summary;
  }

  public String usualSize() {
    return entry.usualSize;
  }

  public Optional<Thresholds> thresholds() {
    return Optional.ofNullable(entry.thresholds);
  }

  /** Returns whether runs follow each other with no fixture between: they need no fresh input. */
  public boolean isBackToBack() {
    return entry.backToBack;
  }

  /** Returns how many int arrays of a case's size are kept at once, where they may be large. */
  public int intArrays() {
    return entry.intArrays;
  }

  public boolean isSort() {
    return entry.sort != null;
  }

  /** Returns the contest of this sample, which must be a sort, on the user's own input. */
  public Contest<int[]> sorting(int[] input, int threshold) {
    return requireNonNull(entry.sort).apply(input, threshold);
  }

  Contest<?> load(Case trial) {
    return entry.contest.apply(trial);
  }

  @Override
  public String toString() {
    return Names.of(this);
  }

  /** Stores a workload by the name that users type. Gson reads that back by itself. */
  static final class Name implements JsonSerializer<Workload> {
    @Override
    public JsonElement serialize(Workload workload, Type type, JsonSerializationContext context) {
      return new JsonPrimitive(workload.toString());
    }
  }
}
