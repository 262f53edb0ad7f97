package dev.cleave.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.samples.Uts;
import dev.cleave.spark.internal.EmbeddedSpark;
import dev.cleave.testing.Exhaustive;
import dev.cleave.testing.Waits;
import java.io.File;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Two executor processes. The counts are from the UTS benchmark's sample_trees.sh. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TwoExecutorsIT {
  // Not started by an initialiser, which executors would run too when they load these lambdas.
  @AutoClose private static EmbeddedSpark spark;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark = new EmbeddedSpark("local-cluster[2,1,1024]");
  }

  @BeforeEach
  void awaitBothExecutors() {
    // The driver is listed too.
    Waits.until(
        "both executors are up", () -> spark.context().sc().getExecutorMemoryStatus().size() == 3);
  }

  /** Searches a tree, leaving a file named for each process that divides a node at a depth. */
  private Uts.Counts search(Uts.Tree tree, int depth, boolean firstOneDies) {
    File marks = folder.toFile();
    Skeleton<Uts.Node, Uts.Counts> uts = Uts.skeleton();
    Skeleton<Uts.Node, Uts.Counts> marking =
        Skeleton.<Uts.Node, Uts.Counts>builder()
            .divide(
                node -> {
                  if (node.depth() % depth == 0 && node.depth() > 0) {
                    new File(marks, "pid " + ProcessHandle.current().pid()).createNewFile();
                    if (firstOneDies && new File(marks, "died").createNewFile()) {
                      Runtime.getRuntime().halt(1);
                    }
                  }
                  return uts.divide().divide(node);
                })
            .combine(uts.combine())
            .base(uts.base())
            .threshold(uts.threshold())
            .build();
    Engine engine = SparkEngine.of(spark.context()).withTimeSlice(Duration.ofMillis(40));
    return new DivideAndConquer<>(marking, tree.root()).on(engine).compute();
  }

  private List<String> marks() {
    return List.of(folder.toFile().list());
  }

  // At depth 200, T3 is all under one child of the root. Only handing work back can share it.
  @Test
  @EnabledIfSystemProperty(named = Exhaustive.PROPERTY, matches = "true")
  void bothExecutorsWorkDeepInALopsidedTree() {
    assertThat(search(Uts.Tree.T3, 200, false))
        .isEqualTo(new Uts.Counts(4_112_897, 3_599_034, 1_572));
    assertThat(marks()).hasSize(2).doesNotContain("pid " + ProcessHandle.current().pid());
  }

  @Test
  void theBestOfAKilledTaskComesBackFromAnotherProcess() {
    File offered = folder.resolve("offered").toFile();
    Recursion<Integer> tree =
        Recursion.<Integer>of((n, out) -> {}, n -> true)
            .withBase(
                (n, out) -> {
                  out.offer(7);
                  offered.createNewFile();
                  while (out.wantsMore()) {
                    Thread.onSpinWait();
                  }
                });
    DivideAndConquer<Integer, ?> job =
        new DivideAndConquer<>(tree.maximize(n -> true, n -> n, n -> 9), 0)
            .on(SparkEngine.of(spark.context()));
    job.computeAsync();
    Waits.until("the base has offered", offered::exists);

    job.cancel();

    assertThatThrownBy(job::getResult).isInstanceOf(CancellationException.class);
    assertThat(job.getBestSoFar().orElseThrow().solution()).isEqualTo(7);
  }

  @Test
  void theJarHasAModuleName() throws Exception {
    Path jar =
        Path.of(SparkEngine.class.getProtectionDomain().getCodeSource().getLocation().toURI());

    assertThat(ModuleFinder.of(jar).find("dev.cleave.spark")).isPresent();
  }

  @Test
  void theCountsHoldWhenAnExecutorDiesMidJob() {
    assertThat(search(Uts.Tree.T1, 6, true)).isEqualTo(new Uts.Counts(4_130_071, 3_305_118, 10));
    assertThat(marks()).contains("died").hasSizeGreaterThanOrEqualTo(3);
  }
}
