package dev.cleave.contract;

import static com.google.common.util.concurrent.Uninterruptibles.joinUninterruptibly;
import static dev.cleave.testing.ClassPaths.locationOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.google.common.base.Joiner;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import dev.cleave.impl.LocalScheduler;
import dev.cleave.testing.ChildJvm;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The thread that loads the scheduler while a new JVM links its first lambdas. */
@Timeout(300)
class HeadStartTest {
  private static final String TWO_CORES = "-XX:ActiveProcessorCount=2";

  enum FirstUse {
    BUILDER,
    CONSTRUCTOR,
    BOTH,
    AFTER_A_POOL,
    IN_A_CONTAINER
  }

  @ParameterizedTest
  @EnumSource(names = {"BUILDER", "CONSTRUCTOR", "BOTH"})
  void oneThreadLoadsTheSchedulerBeforeAnyJobAndEnds(FirstUse use) throws Exception {
    List<String> lines = ChildJvm.run(Child.class, "-Duse=" + use, TWO_CORES, "-Xlog:class+load");

    assertThat(lines).contains("threads started: 1");
    assertThat(lines).anyMatch(line -> line.contains(" dev.cleave.impl.job.TreeWalker "));
  }

  @ParameterizedTest
  @EnumSource(names = {"AFTER_A_POOL", "IN_A_CONTAINER"})
  void noThreadStartsWhereNoneIsExpected(FirstUse use) throws Exception {
    assertThat(ChildJvm.run(Child.class, "-Duse=" + use, TWO_CORES))
        .containsExactly("threads started: 0");
  }

  @Test
  void noThreadStartsOnOneProcessor() throws Exception {
    assertThat(ChildJvm.run(Child.class, "-Duse=BOTH", "-XX:ActiveProcessorCount=1"))
        .containsExactly("threads started: 0");
  }

  @Test
  void aPropertyThatIsSetAfterwardsStillCounts() throws Exception {
    assertThat(ChildJvm.run(LateSetting.class, TWO_CORES)).containsExactly("workers: 7");
  }

  @Test
  void aMissingSchedulerIsReportedToTheCallerAlone() throws Exception {
    String withoutScheduler =
        Joiner.on(File.pathSeparator)
            .join(pathOf(Child.class), pathOf(Engine.class), pathOf(Uninterruptibles.class));

    assertThat(ChildJvm.run(LateSetting.class, TWO_CORES, "-cp", withoutScheduler))
        .containsExactly("no scheduler found: add the dependency dev.cleave:skeleton-impl");
  }

  @Test
  void everyClassThatItIsToLoadExists() {
    assertThatCode(new LocalScheduler()::loadClasses).doesNotThrowAnyException();
  }

  private static Path pathOf(Class<?> type) throws Exception {
    return Path.of(locationOf(type).toURI());
  }

  static final class Child {
    public static void main(String[] args) throws Exception {
      ThreadMXBean threads = ManagementFactory.getThreadMXBean();
      long before = threads.getTotalStartedThreadCount();
      use(FirstUse.valueOf(System.getProperty("use")));
      awaitLoader();
      System.out.println("threads started: " + (threads.getTotalStartedThreadCount() - before));
    }

    private static void use(FirstUse use) throws Exception {
      switch (use) {
        case BUILDER -> Skeleton.builder();
        case CONSTRUCTOR ->
            new DivideAndConquer<Integer, Integer>(n -> List.of(), r -> 0, n -> n, n -> true, 1);
        case BOTH -> {
          use(FirstUse.BUILDER);
          use(FirstUse.CONSTRUCTOR);
        }
        case AFTER_A_POOL -> {
          WorkerPool.common();
          use(FirstUse.BOTH);
        }
        case IN_A_CONTAINER -> {
          URL[] library = {locationOf(Engine.class), locationOf(LocalScheduler.class)};
          try (var loader = new URLClassLoader(library, ClassLoader.getPlatformClassLoader())) {
            loader.loadClass(Skeleton.class.getName()).getMethod("builder").invoke(null);
          }
        }
      }
    }

    static void awaitLoader() {
      for (Thread thread : Thread.getAllStackTraces().keySet()) {
        if (thread.getName().equals("cleave-loader")) {
          joinUninterruptibly(thread);
        }
      }
    }
  }

  static final class LateSetting {
    public static void main(String[] args) {
      Skeleton.builder();
      Child.awaitLoader();
      System.setProperty("cleave.workers", "7");
      try {
        System.out.println("workers: " + WorkerPool.common().config().workers());
      } catch (IllegalStateException e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
