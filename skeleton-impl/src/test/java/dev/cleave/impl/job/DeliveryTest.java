package dev.cleave.impl.job;

import static dev.cleave.testing.Skeletons.fib;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.PoolConfig;
import dev.cleave.WorkerPool;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.Hoard;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Faults on the way to a job's future, each in a JVM that has not come that way before. */
@Timeout(300)
class DeliveryTest {
  @TempDir private Path broken;

  @Test
  void aJobWhoseFutureCannotBeMadeLeavesItsPool() throws Exception {
    assertThat(runAsyncWithout("job/Delivery")).containsExactly("jobs running: 0");
  }

  @Test
  void aJobWhoseThreadCannotBeMadeRunsOnItsCaller() throws Exception {
    assertThat(runAsyncWithout("pool/Crew$Member")).containsExactly("55");
  }

  private List<String> runAsyncWithout(String className) throws Exception {
    Path file = broken.resolve("dev/cleave/impl/" + className + ".class");
    Files.createDirectories(file.getParent());
    Files.writeString(file, "not a class");
    String classPath = broken + File.pathSeparator + System.getProperty("java.class.path");
    return ChildJvm.run(AsyncJob.class, "-cp", classPath);
  }

  static final class AsyncJob {
    public static void main(String[] args) {
      WorkerPool pool = WorkerPool.create(PoolConfig.builder().build());
      try {
        System.out.println(fib(10).on(pool).computeAsync().join());
      } catch (ClassFormatError e) {
        System.out.println("jobs running: " + pool.stats().runningJobs());
      }
    }
  }

  @Test
  void aFutureIsCompletedWhenAFullHeapLeavesNoWayToAnotherThread() throws Exception {
    assertThat(
            ChildJvm.run(
                NoThread.class, "-Xmx16m", "-XX:+UseSerialGC", "-XX:-UseTLAB", Hoard.JVM_OPTION))
        .containsExactly("solved");
  }

  static final class NoThread {
    public static void main(String[] args) {
      Outcome outcome = new Outcome();
      outcome.solve("solved");
      // Then completing needs no memory, while handing over has never been done.
      new Delivery<String>(outcome, () -> {}, () -> {}).complete();
      Delivery<String> delivery = new Delivery<>(outcome, () -> {}, () -> {});
      CompletableFuture<String> future = delivery.future();
      Hoard hoard = new Hoard();
      hoard.release(); // Its first call may need memory.

      hoard.fill();
      try {
        delivery.completeElsewhere();
      } finally {
        hoard.release();
      }
      System.out.println(future.join());
    }
  }
}
