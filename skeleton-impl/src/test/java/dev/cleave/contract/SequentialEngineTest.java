package dev.cleave.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.testing.RandomTree;
import dev.cleave.testing.Skeletons;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SequentialEngineTest extends SharedHeapContract {
  @Override
  protected Engine engine() {
    return Engine.sequential();
  }

  @Test
  void callsTheLambdasInTheOrderOfPlainRecursion() throws Exception {
    RandomTree tree = new RandomTree(3, 50_000);
    List<String> expected = new ArrayList<>();
    Skeletons.recurse(logging(expected), tree);
    List<String> calls = new ArrayList<>();

    new DivideAndConquer<>(logging(calls), tree).on(engine()).compute();

    assertThat(calls).isEqualTo(expected);
  }

  @Test
  void staysOnTheCallersThreadEvenWhenAsynchronous() {
    Thread caller = Thread.currentThread();

    assertThat(
            Skeletons.leaves(100_000, leaf -> Thread.currentThread() == caller ? 1L : 0L)
                .on(engine())
                .computeAsync())
        .isCompletedWithValue(100_000L);
  }
}
