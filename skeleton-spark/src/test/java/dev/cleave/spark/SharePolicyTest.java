package dev.cleave.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.spark.SharePolicy.Deal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SharePolicyTest {
  private static final long LONG = 1000;
  private static final long SHORT = LONG / SharePolicy.HURRY;

  private final SharePolicy policy = new SharePolicy(LONG);

  private Deal<Integer> deal(int problems, int free, int slots) {
    return policy.deal(IntStream.range(0, problems).boxed().toList(), free, slots);
  }

  private void replyWithWorkLeft() {
    policy.replied(LONG, /* handedBack= */ true);
  }

  private void replySolvedAfter(long nanos) {
    policy.replied(nanos, /* handedBack= */ false);
  }

  @Test
  void dealsRoundTheSlotsAndKeepsTheBusyOnesPart() {
    Deal<Integer> deal = deal(7, 2, 3);

    assertThat(deal.shares()).containsExactly(List.of(0, 3, 6), List.of(1, 4));
    assertThat(deal.kept()).containsExactly(2, 5);
  }

  @Test
  void placesEveryProblemOnceAndSendsNoEmptyShare() {
    for (int tooSmall = 0; tooSmall < 40; tooSmall++) {
      for (int problems = 1; problems <= 9; problems++) {
        for (int free = 1; free <= 5; free++) {
          Deal<Integer> deal = deal(problems, free, 5);
          List<Integer> placed = new ArrayList<>(deal.kept());
          deal.shares().forEach(placed::addAll);

          assertThat(placed).hasSize(problems).doesNotHaveDuplicates();
          assertThat(deal.shares()).hasSize(Math.min(free, problems)).noneMatch(List::isEmpty);
        }
      }
      replySolvedAfter(0);
    }
  }

  @Test
  void doublesSharesWhileTheyAreSolvedAtOnce() {
    List<Integer> sizes = new ArrayList<>();
    for (int round = 0; round < 5; round++) {
      sizes.add(deal(80, 1, 8).shares().get(0).size());
      replySolvedAfter(SHORT - 1);
    }

    assertThat(sizes).containsExactly(10, 20, 40, 80, 80);
  }

  @Test
  void goesBackToEvenSharesOnceOneIsWorthItsRound() {
    replySolvedAfter(0);
    replySolvedAfter(SHORT);
    assertThat(deal(80, 1, 8).shares().get(0)).hasSize(10);

    replySolvedAfter(0);
    replyWithWorkLeft();
    assertThat(deal(80, 1, 8).shares().get(0)).hasSize(10);
  }

  @Test
  void hurriesTheFirstSlicesOnly() {
    assertThat(deal(16, 2, 2).sliceNanos()).isEqualTo(SHORT);
    replyWithWorkLeft();
    assertThat(deal(16, 2, 2).sliceNanos()).isEqualTo(LONG);
  }

  @Test
  void hurriesAShareThatLeavesTheOthersNothing() {
    replyWithWorkLeft();

    assertThat(deal(1, 1, 2).sliceNanos()).isEqualTo(SHORT);
    assertThat(deal(2, 1, 2).sliceNanos()).isEqualTo(LONG);
  }

  @Test
  void hurriesForAWhileAfterASlotHasStarved() {
    policy.starved(3);
    for (int reply = 0; reply < 3 * SharePolicy.CALM_REPLIES; reply++) {
      assertThat(deal(16, 1, 3).sliceNanos()).isEqualTo(SHORT);
      replyWithWorkLeft();
    }

    assertThat(deal(16, 1, 3).sliceNanos()).isEqualTo(LONG);
  }

  @Test
  void neverHurriesASoleSlot() {
    policy.starved(1);

    assertThat(deal(16, 1, 1).sliceNanos()).isEqualTo(LONG);
  }
}
