package dev.cleave.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.DivideAndConquer;
import dev.cleave.Parallel;
import dev.cleave.WorkerPool;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;

class CommonPoolTest {
  @Test
  void closingItDoesNothing() {
    WorkerPool.common().close();

    assertThat(Skeletons.FIB.solve(10)).isEqualTo(55);
  }

  /** An application, which is the first to use the pool and so starts its threads. */
  public static final class Application implements LongSupplier {
    @Override
    public long getAsLong() {
      long own =
          new DivideAndConquer<Integer, Long>(
                  n -> List.of(n - 1, n - 2),
                  r -> r.get(0) + r.get(1),
                  n -> (long) n,
                  n -> n < 2,
                  28)
              .compute();
      // A pattern keeps its notes by lambda class too, and gives a hot one loops of its own.
      int[] visits = new int[100_000];
      Parallel.common().forEach(0, visits.length, i -> visits[i]++);
      // Here divide belongs to a loader that stays.
      return own
          + new DivideAndConquer<Integer, Long>(
                  Skeletons.FIB.divide(), r -> r.get(0) + r.get(1), n -> 0L, n -> n < 2, 28)
              .compute();
    }
  }

  static final class Redeploys {
    public static void main(String[] args) throws Exception {
      Reference<ClassLoader> loader = deploy();
      // Jobs keep coming, so that the threads which the application started do not retire.
      Waits.until(
          "the loader is collected",
          () -> {
            Skeletons.FIB.solve(22);
            System.gc();
            return loader.get() == null;
          });
      System.out.println("collected");
    }

    private static Reference<ClassLoader> deploy()
        throws IOException, ReflectiveOperationException {
      byte[] code;
      try (InputStream in =
          Application.class.getResourceAsStream("CommonPoolTest$Application.class")) {
        code = in.readAllBytes();
      }
      var loader =
          new ClassLoader(Redeploys.class.getClassLoader()) {
            final Class<?> application = defineClass(null, code, 0, code.length);
          };
      Thread.currentThread().setContextClassLoader(loader);
      System.out.println(
          ((LongSupplier) loader.application.getConstructor().newInstance()).getAsLong());
      Thread.currentThread().setContextClassLoader(loader.getParent());
      return new WeakReference<>(loader);
    }
  }

  @Test
  void anApplicationsLoaderIsCollectedAfterItsHotSkeletonHasRun() throws Exception {
    assertThat(ChildJvm.run(Redeploys.class, "-Dcleave.workers=3"))
        .containsExactly("317811", "collected");
  }
}
