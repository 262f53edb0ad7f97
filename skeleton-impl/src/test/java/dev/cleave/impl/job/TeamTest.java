package dev.cleave.impl.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.PoolConfig;
import dev.cleave.impl.kernel.Join;
import dev.cleave.impl.kernel.Kernel;
import dev.cleave.impl.kernel.Shape;
import dev.cleave.testing.Skeletons;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Eight seats on two processors, with plenty of tasks. One thread plays every part. */
class TeamTest {
  private static final int SEATS = 8;
  private static final int PROCESSORS = 2;
  private static final long YOUNG = Plan.TINY_NANOS + 1;

  private final List<Integer> requests = new ArrayList<>();
  private final Outcome outcome = new Outcome();
  private final Plan plan =
      new Plan(
          Kernel.erase(Skeletons.FIB),
          Shape.of(Skeletons.FIB),
          PoolConfig.builder().workers(SEATS).build(),
          Watchers.of(
              new KeyedRequest<>(TeamTest.class, Skeletons.FIB, 30, Optional.empty(), SEATS), 0),
          SEATS,
          PROCESSORS,
          /* waiter= */ null,
          /* nesting= */ 0,
          /* confined= */ false,
          /* startNanos= */ 0);
  private final Team team = new Team(plan, outcome, new RecordingHost(), 30);
  private Seat first;

  @BeforeEach
  void seatOneWorker() {
    first = enter();
    for (int task = 0; task < 2 * SEATS; task++) {
      first.queue.push(new Task.Range(Join.above(task), 0, 1, first.index));
    }
  }

  private Seat enter() {
    Seat seat = team.enter(/* isCaller= */ true);
    var unused = new TreeWalker(plan, outcome, team, seat, /* isCaller= */ false);
    return seat;
  }

  @Test
  void aTinyJobAsksForNoOne() {
    assertThat(team.watch(Plan.TINY_NANOS)).isFalse();
    team.announceTasks();

    assertThat(requests).isEmpty();
  }

  @Test
  void aShortJobAsksOnlyForTheFreeProcessors() {
    team.startRecruiting();
    team.announceTasks();
    enter();
    team.announceTasks();

    assertThat(requests).containsExactly(PROCESSORS - 1);
  }

  @Test
  void aJobInWhichAnyWorkerMovesIsHeldBackUntilItIsLong() {
    enter();
    assertThat(team.watch(YOUNG)).isFalse();
    first.kernel.grant(1);
    assertThat(team.watch(Plan.SHORT_NANOS)).isFalse();
    assertThat(requests).isEmpty();

    first.kernel.grant(1);
    assertThat(team.watch(Plan.SHORT_NANOS + 1)).isTrue();
    assertThat(requests).containsExactly(SEATS - PROCESSORS);
  }

  @Test
  void aJobWhoseWorkersAreAllStuckAsksForEverySeat() {
    enter();
    assertThat(team.watch(YOUNG)).isFalse();
    assertThat(team.watch(YOUNG + 1)).isTrue();

    assertThat(requests).containsExactly(SEATS - PROCESSORS);
  }

  @Test
  void aRegionAsksForEverySeatAtOnce() {
    team.startOversubscribing();
    team.announceTasks();

    assertThat(requests).containsExactly(SEATS - 1);
  }

  private final class RecordingHost implements Host {
    @Override
    public boolean requestHelp(int threads) {
      return requests.add(threads);
    }

    @Override
    public Object pool() {
      return this;
    }

    @Override
    public boolean isHelpRequested() {
      return false;
    }

    @Override
    public int helpersInSight() {
      return 0;
    }

    @Override
    public boolean isAnotherJobWaiting() {
      return false;
    }

    @Override
    public void helperFreed() {}

    @Override
    public void helperDetained() {}

    @Override
    public void release(boolean succeeded, long tasks, long steals) {}
  }
}
