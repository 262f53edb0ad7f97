package dev.cleave.safety;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Collections2;
import com.google.common.collect.Lists;
import com.google.common.io.Resources;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.Fork;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.TaskGraph;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Waits;
import java.util.Collections;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each call is made twice, in the same wrappers: first in plain code, and then in an initialiser.
 */
public class StaticInitializerTest {
  private static final int ITEMS = 30_000;

  @AutoClose
  private static final WorkerPool POOL = WorkerPool.create(PoolConfig.builder().workers(2).build());

  private static final Parallel PARALLEL = Parallel.on(POOL);

  private static final Set<Thread> THREADS = ConcurrentHashMap.newKeySet();

  /**
   * Passes on what it is given. A class whose initialiser runs this must have written the lambda.
   */
  private interface Call {
    void with(
        UnaryOperator<Integer> lambda,
        Runnable action,
        Supplier<Integer> task,
        Consumer<Integer> sink);
  }

  private static Call call;

  static Stream<Named<Call>> calls() {
    Runnable known = () -> {};
    Supplier<Integer> knownTask = () -> 0;
    return Stream.of(
        Named.of(
            "a comparator of the JDK's",
            (lambda, action, task, sink) ->
                PARALLEL.sort(
                    Collections.nCopies(ITEMS, 0).toArray(Integer[]::new),
                    Comparator.comparing(lambda))),
        Named.of(
            "a view's function",
            (lambda, action, task, sink) ->
                PARALLEL.map(
                    Collections2.transform(Collections.nCopies(ITEMS, 0), lambda::apply), n -> n)),
        Named.of(
            "a list's function, in a loop",
            (lambda, action, task, sink) ->
                PARALLEL.forEach(
                    Lists.transform(Collections.nCopies(ITEMS, 0), lambda::apply), n -> {})),
        Named.of(
            "a sink",
            (lambda, action, task, sink) ->
                PARALLEL.pipeline(Collections.nCopies(ITEMS, 0).iterator(), 8).run(sink)),
        Named.of(
            "a later stage",
            (lambda, action, task, sink) ->
                PARALLEL
                    .pipeline(Collections.nCopies(ITEMS, 0).iterator(), 8)
                    .parallel(n -> n)
                    .parallel(lambda)
                    .run()),
        Named.of(
            "a stream as the source",
            (lambda, action, task, sink) ->
                PARALLEL.farm(Stream.generate(task).limit(ITEMS).iterator(), n -> n, n -> {})),
        Named.of(
            "composed consumers",
            (lambda, action, task, sink) ->
                PARALLEL.forEach(Collections.nCopies(ITEMS, 0), sink.andThen(sink))),
        Named.of(
            "a later action",
            (lambda, action, task, sink) ->
                PARALLEL.invoke(
                    Stream.concat(Stream.of(known), Collections.nCopies(ITEMS, action).stream())
                        .toArray(Runnable[]::new))),
        Named.of(
            "a later task of a graph",
            (lambda, action, task, sink) -> {
              TaskGraph graph = PARALLEL.graph();
              graph.add(knownTask);
              Collections.nCopies(ITEMS, task).forEach(graph::add);
              graph.run();
            }));
  }

  @CanIgnoreReturnValue
  public static int note(int value) {
    THREADS.add(Thread.currentThread());
    return value;
  }

  /** Defined anew for each call, so that its lambdas are new too. */
  public static final class Initializer {
    static {
      run(n -> note(n), () -> note(0), () -> note(0), n -> note(n));
    }
  }

  public static void run(
      UnaryOperator<Integer> lambda,
      Runnable action,
      Supplier<Integer> task,
      Consumer<Integer> sink) {
    call.with(lambda, action, task, sink);
  }

  @ParameterizedTest
  @MethodSource("calls")
  void theJobStaysOnItsCaller(Call tested) throws Exception {
    call = tested;
    run(n -> n, () -> {}, () -> 0, n -> {});
    THREADS.clear();
    byte[] code =
        Resources.toByteArray(
            Resources.getResource(getClass(), "StaticInitializerTest$Initializer.class"));
    var loader =
        new ClassLoader(getClass().getClassLoader()) {
          final Class<?> fresh = defineClass(null, code, 0, code.length);
        };
    long stealsBefore = POOL.stats().steals();
    Waits.Background<Class<?>> caller =
        Waits.inBackground(() -> Class.forName(loader.fresh.getName(), true, loader));
    caller.get();
    assertThat(THREADS).containsExactly(caller.thread());
    assertThat(POOL.stats().steals()).isEqualTo(stealsBefore);
  }

  /** Its lambdas are first used in its own initialiser. */
  private static final class Forking {
    static final Set<Thread> SEEN = ConcurrentHashMap.newKeySet();

    static {
      Fork.run(
          PARALLEL, fork -> fork.forEach(0, ITEMS, (f, i) -> SEEN.add(Thread.currentThread())));
      Fork.compute(
          PARALLEL,
          fork ->
              fork.map(Collections.nCopies(ITEMS, 0), (f, n) -> SEEN.add(Thread.currentThread())));
    }
  }

  @Test
  void aForkStaysOnItsCaller() throws Exception {
    Waits.Background<Set<Thread>> caller = Waits.inBackground(() -> Forking.SEEN);

    assertThat(caller.get()).containsExactly(caller.thread());
  }
}
