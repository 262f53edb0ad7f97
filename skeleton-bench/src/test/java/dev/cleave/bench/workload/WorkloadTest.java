package dev.cleave.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.cleave.QueueStrategy;
import dev.cleave.WorkerPool;
import dev.cleave.samples.DiskUsage;
import dev.cleave.samples.FirstQueens;
import dev.cleave.samples.Uts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A peer that solved another problem, or a check that could not fail, would void a benchmark. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public class WorkloadTest {
  private record Small(String size, Object wrongResult) {}

  private static Small small(Workload workload) {
    return switch (workload) {
      case CLIQUE -> new Small("random40-70", Optional.empty());
      case SUDOKU -> new Small("hard", List.of());
      case KNAPSACK -> new Small("25", Optional.empty());
      case MERGESORT, QUICKSORT, SORT_INTS -> new Small("1000", new int[1000]);
      case SORT_OBJECTS -> new Small("10", new Integer[] {0});
      case FIRST_QUEENS -> new Small("16", Optional.of(FirstQueens.Board.empty(16).place(1)));
      case DU -> new Small("src", new DiskUsage.Usage(1, List.of()));
      case UTS -> new Small("T3", new Uts.Counts(1, 1, 0));
      case STRASSEN -> new Small("9", new double[9][9]);
      case INTEGRATE -> new Small("20", 0.0);
      case FFT -> new Small("1024", 1L);
      case REGION -> new Small("3", new int[2]);
      case SLOW_LEAVES, SLOW_LEAVES_AFTER_TINY, SLOW_CLUSTER -> new Small("2", 1L);
      case EDIT_DISTANCE,
          COSTLY_KEYS,
          SLEEPING_TREE,
          PUSH_POP,
          PUSH_STEAL,
          FOR_EACH,
          EPCC1,
          EPCC2 ->
          new Small("6", 1000);
      case MAP, FILTER, FILTER_HASH_SET, FILTER_TREE_VALUES -> new Small("100", List.of());
      case GROUPING_BY, GROUP_LINES -> new Small("100", Map.of());
      default -> new Small("6", 1L);
    };
  }

  /** Returns a case of {@code workload} on two workers that takes a moment. */
  public static Case smallCase(Workload workload, int threshold) {
    boolean isLoop = workload.kind() == Workload.Kind.LOOP || workload == Workload.FOR_EACH;
    boolean hasInputs = workload == Workload.SORT_INTS || workload == Workload.SORT_OBJECTS;
    return Case.of(workload, small(workload).size(), threshold)
        .on(2, QueueStrategy.LOCK_FREE)
        .as(isLoop ? "auto" : hasInputs ? LibrarySorts.Input.RANDOM : "");
  }

  @ParameterizedTest
  @EnumSource(Workload.class)
  void everyWayPassesTheCheckAndAWrongResultFailsIt(Workload workload) {
    for (int threshold : workload.thresholds().isPresent() ? List.of(2, Case.AUTO) : List.of(0)) {
      Case trial = smallCase(workload, threshold);
      try (WorkerPool pool = WorkerPool.create(trial.config())) {
        Contest.Pools pools = Contest.Pools.beside(pool);
        verify(trial.load(), trial, pools);
        pools.forkJoin().shutdown();
      }
    }
  }

  @SuppressWarnings("unchecked") // Each wrong result above is of a type that its check takes.
  private static <R> void verify(Contest<R> contest, Case trial, Contest.Pools pools) {
    List<Case> ways = new ArrayList<>();
    contest.forms().forEach(form -> ways.add(form == Form.PLAIN ? trial : trial.as(form)));
    assertThat(ways).isNotEmpty();
    contest.peers().forEach(peer -> ways.add(trial.by(peer)));
    // A sweep takes a second or more, and far more for UTS. It ignores the case's threshold.
    ways.removeIf(
        way ->
            way.peer() == Peer.TUNED_FORK_JOIN
                && (trial.threshold() == 2 || trial.workload() == Workload.UTS));

    for (Case way : ways) {
      Supplier<R> work = contest.way(way, pools);
      contest.reset(pools.cleave());
      assertThatCode(() -> contest.check(work.get())).as("%s", way).doesNotThrowAnyException();
    }
    assertThatIllegalStateException()
        .isThrownBy(() -> contest.check((R) small(trial.workload()).wrongResult()));
  }
}
