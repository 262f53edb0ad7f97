package dev.cleave.impl.patterns.collections;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collector.Characteristics.CONCURRENT;
import static java.util.stream.Collector.Characteristics.IDENTITY_FINISH;
import static java.util.stream.Collector.Characteristics.UNORDERED;

import com.google.common.base.Suppliers;
import dev.cleave.Parallel.ItemFunction;
import dev.cleave.Parallel.ItemPredicate;
import dev.cleave.Schedule;
import dev.cleave.impl.jit.HotCopies;
import dev.cleave.impl.patterns.launch.PatternJobs;
import dev.cleave.impl.patterns.loops.LoopSchedule;
import dev.cleave.impl.patterns.loops.Loops;
import java.lang.invoke.MethodHandles;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collector;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/** The calls on collections, each as an {@link Operation} for a {@link Walk}. */
@SuppressWarnings("NullAway") // Items and results are null only where the program's types allow.
public final class Items {
  private static final HotCopies<Sink<?, ?, ?>> MAPS = copiesOf(new MapSink<>());
  private static final HotCopies<Sink<?, ?, ?>> FILTERS = copiesOf(new FilterSink<>());
  private static final HotCopies<Sink<?, ?, ?>> FINDS = copiesOf(new FindSink<>());
  private static final HotCopies<Sink<?, ?, ?>> COLLECTS = copiesOf(new CollectSink<>());
  private static final HotCopies<Sink<?, ?, ?>> VISITS = copiesOf(new VisitSink<>());

  private Items() {}

  public static <T extends @Nullable Object> void forEach(
      PatternJobs jobs, List<T> list, Schedule schedule, Consumer<? super T> body) {
    if (!LoopSchedule.AUTO.equals(schedule) || IndexedList.isPlain(list)) {
      IndexedList.read(
          list, indexed -> Loops.overList(calling(jobs, body, indexed), indexed, schedule, body));
    } else {
      Object unused = walk(jobs, body, list, new Visiting<T>(body));
    }
  }

  public static <T extends @Nullable Object> void forEachChunk(
      PatternJobs jobs, List<T> list, Schedule schedule, Consumer<? super List<T>> body) {
    IndexedList.read(
        list,
        indexed ->
            Loops.overChunks(
                calling(jobs, body, indexed),
                body,
                0,
                indexed.size(),
                schedule,
                (from, to) -> body.accept(indexed.subList((int) from, (int) to))));
  }

  public static <T extends @Nullable Object, R extends @Nullable Object> List<R> map(
      PatternJobs jobs, Collection<T> items, ItemFunction<? super T, ? extends R> function) {
    return walk(jobs.returning(List.class), function, items, new Listing<T, R>(function, MAPS));
  }

  public static <T extends @Nullable Object> List<T> filter(
      PatternJobs jobs, Collection<T> items, ItemPredicate<? super T> test) {
    return walk(jobs.returning(List.class), test, items, new Listing<T, T>(test, FILTERS));
  }

  public static <T extends @Nullable Object> Optional<@NonNull T> findFirst(
      PatternJobs jobs, Collection<T> items, ItemPredicate<? super T> test) {
    return walk(
        jobs.returning(Optional.class),
        test,
        items,
        new Searching<T, Optional<@NonNull T>>(test) {
          @Override
          Optional<@NonNull T> finish(Hit<T> hit) {
            return hit.settle()
                ? Optional.of(requireNonNull(hit.item(), "the item found"))
                : Optional.empty();
          }
        });
  }

  public static <T extends @Nullable Object> boolean anyMatch(
      PatternJobs jobs, Collection<T> items, ItemPredicate<? super T> test) {
    return walk(
        jobs.returning(boolean.class),
        test,
        items,
        new Searching<T, Boolean>(test) {
          @Override
          Boolean finish(Hit<T> hit) {
            return hit.settle();
          }

          @Override
          boolean isDecidedBy(Hit<T> hit) {
            return hit.isMatch();
          }
        });
  }

  public static <T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object>
      R collect(PatternJobs jobs, Collection<T> items, Collector<? super T, A, R> collector) {
    Collecting<T, A, R> operation = new Collecting<>(collector);
    return walk(jobs, collector, items, operation);
  }

  public static <T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object>
      R collect(PatternJobs jobs, Spliterator<T> items, Collector<? super T, A, R> collector) {
    Collecting<T, A, R> operation = new Collecting<>(collector);
    return Walk.run(
        jobs.calling(collector, items),
        () -> Source.of(items, operation),
        /* isCollection= */ false,
        operation);
  }

  private static PatternJobs calling(PatternJobs jobs, Object body, List<?> indexed) {
    return IndexedList.isStored(indexed) ? jobs : jobs.calling(body, indexed);
  }

  /** Runs the job of {@code operation}, for which the program has passed {@code code}. */
  private static <T extends @Nullable Object, R extends @Nullable Object> R walk(
      PatternJobs jobs, Object code, Collection<T> items, Operation<T, ?, ?, R> operation) {
    Source<T> source = Source.of(items, operation);
    Runnable checkForChanges = source.watch(items);
    PatternJobs calling = source.mayCallProgram() ? jobs.calling(code, items) : jobs.calling(code);
    R result = Walk.run(calling, () -> source, /* isCollection= */ true, operation);
    checkForChanges.run();
    return result;
  }

  @SuppressWarnings("unchecked") // A class literal has no type arguments.
  private static HotCopies<Sink<?, ?, ?>> copiesOf(Sink<?, ?, ?> original) {
    return new HotCopies<>(
        MethodHandles.lookup(), (Class<Sink<?, ?, ?>>) (Class<?>) Sink.class, original);
  }

  /** A loop over a list that has no indices to deal. */
  private static final class Visiting<T extends @Nullable Object>
      extends Operation<T, Consumer<? super T>, @Nullable Void, @Nullable Object> {
    Visiting(Consumer<? super T> body) {
      super(body, VISITS);
    }

    @Override
    @Nullable Void newContainer(long callSize) {
      return null;
    }

    @Override
    @Nullable Void combine(@Nullable Void earlier, @Nullable Void later) {
      return null;
    }

    @Override
    @Nullable Object finish(@Nullable Void all) {
      return null;
    }
  }

  /** A map or a filter. */
  private static final class Listing<T extends @Nullable Object, R extends @Nullable Object>
      extends Operation<T, Object, ItemBuffer, List<R>> {
    Listing(Object lambda, HotCopies<Sink<?, ?, ?>> sinks) {
      super(lambda, sinks);
    }

    @Override
    ItemBuffer newContainer(long callSize) {
      return new ItemBuffer(callSize);
    }

    @Override
    ItemBuffer combine(ItemBuffer earlier, ItemBuffer later) {
      return earlier.followedBy(later);
    }

    @Override
    List<R> finish(ItemBuffer all) {
      return all.<R>toList();
    }
  }

  private abstract static class Searching<T extends @Nullable Object, R>
      extends Operation<T, ItemPredicate<? super T>, Hit<T>, R> {
    Searching(ItemPredicate<? super T> test) {
      super(test, FINDS);
    }

    @Override
    Hit<T> newContainer(long callSize) {
      return new Hit<>();
    }

    @Override
    Hit<T> combine(Hit<T> earlier, Hit<T> later) {
      return earlier.isFound() ? earlier : later;
    }

    @Override
    boolean isSearch() {
      return true;
    }

    @Override
    boolean endsIn(Hit<T> hit) {
      return hit.isFound();
    }
  }

  private static final class Collecting<
          T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object>
      extends Operation<T, BiConsumer<A, ? super T>, A, R> {
    private final Collector<? super T, A, R> collector;
    private final Set<Collector.Characteristics> traits;

    /** Whether all workers fill one container, as those of a parallel stream do. */
    private final boolean sharesContainer;

    private final Supplier<A> containers;

    Collecting(Collector<? super T, A, R> collector) {
      super(collector.accumulator(), COLLECTS);
      this.collector = collector;
      traits = collector.characteristics();
      sharesContainer = traits.contains(CONCURRENT) && traits.contains(UNORDERED);
      Supplier<A> own = collector.supplier();
      containers = sharesContainer ? Suppliers.memoize(own::get) : own;
    }

    @Override
    A newContainer(long callSize) {
      return containers.get();
    }

    @Override
    A combine(A earlier, A later) {
      return sharesContainer ? earlier : collector.combiner().apply(earlier, later);
    }

    @Override
    @SuppressWarnings("unchecked") // The collector says that its container is its result.
    R finish(A all) {
      return traits.contains(IDENTITY_FINISH) ? (R) all : collector.finisher().apply(all);
    }

    @Override
    boolean takesAnyOrder() {
      return traits.contains(UNORDERED);
    }
  }
}
