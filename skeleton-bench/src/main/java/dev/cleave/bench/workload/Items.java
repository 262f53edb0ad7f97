package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.JDK_PARALLEL;
import static dev.cleave.bench.workload.Peer.SERIAL;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What an application does with a list of size items, beside the JDK's way to do it. */
final class Items {
  private static final int MIXING_ROUNDS = 100;

  private Items() {}

  private static List<Integer> items(Case trial) {
    return new ArrayList<>(IntStream.range(0, trial.count()).boxed().toList());
  }

  static Contest<List<Long>> map(Case trial) {
    List<Integer> items = items(trial);
    return Contest.expecting(() -> items.stream().map(n -> 3L * n).toList())
        .cleave(PLAIN, on -> on.parallel().map(items, n -> 3L * n))
        .peer(JDK_PARALLEL, () -> items.parallelStream().map(n -> 3L * n).toList());
  }

  static Contest<List<Integer>> filterList(Case trial) {
    return filter(items(trial));
  }

  static Contest<List<Integer>> filterHashSet(Case trial) {
    return filter(new HashSet<>(items(trial)));
  }

  static Contest<List<Integer>> filterTreeValues(Case trial) {
    return filter(new TreeMap<>(Maps.toMap(items(trial), n -> n)).values());
  }

  private static Contest<List<Integer>> filter(Collection<Integer> items) {
    return Contest.expecting(() -> items.stream().filter(n -> n % 3 == 0).toList())
        .cleave(PLAIN, on -> on.parallel().filter(items, n -> n % 3 == 0))
        .peer(JDK_PARALLEL, () -> items.parallelStream().filter(n -> n % 3 == 0).toList());
  }

  static Contest<Map<Integer, List<Integer>>> group(Case trial) {
    List<Integer> items = items(trial);
    Collector<Integer, ?, Map<Integer, List<Integer>>> groups =
        Collectors.groupingBy(n -> n % 1000);
    return Contest.expecting(() -> items.stream().collect(groups))
        .cleave(PLAIN, on -> on.parallel().collect(items, groups))
        .peer(JDK_PARALLEL, () -> items.parallelStream().collect(groups));
  }

  /** Counts the lines of a file by their last character. */
  static Contest<Map<Character, Long>> groupLines(Case trial) {
    List<String> text = Lists.transform(items(trial), n -> "this is line number " + n);
    Collector<String, ?, Map<Character, Long>> counts =
        Collectors.groupingBy(line -> line.charAt(line.length() - 1), Collectors.counting());
    Path file = temporaryFile(text);
    return Contest.expecting(() -> text.stream().collect(counts))
        .cleave(
            PLAIN, on -> read(file, lines -> on.parallel().collect(lines.spliterator(), counts)))
        .peer(JDK_PARALLEL, () -> read(file, lines -> lines.parallel().collect(counts)));
  }

  private static Path temporaryFile(List<String> text) {
    try {
      Path file = Files.createTempFile("cleave-lines", ".txt");
      file.toFile().deleteOnExit();
      return Files.write(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <R> R read(Path file, Function<Stream<String>, R> reader) {
    try (Stream<String> lines = Files.lines(file)) {
      return reader.apply(lines);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Small {@code supplyAsync} calls, all submitted and then all joined. */
  static Contest<Long> supplyAsync(Case trial) {
    List<Integer> items = items(trial);
    return Contest.expecting(() -> items.stream().mapToLong(n -> n).sum())
        .cleave(PLAIN, on -> supplyAll(items, on.cleave().executor()))
        .peer(FORK_JOIN, on -> supplyAll(items, on.forkJoin()));
  }

  private static long supplyAll(List<Integer> items, Executor executor) {
    List<CompletableFuture<Integer>> futures = new ArrayList<>(items.size());
    for (Integer item : items) {
      futures.add(CompletableFuture.supplyAsync(() -> item, executor));
    }
    return futures.stream().mapToLong(CompletableFuture::join).sum();
  }

  /** A farm of items of about 0.15 microseconds, beside a plain loop. */
  static Contest<Long> farm(Case trial) {
    List<Integer> items = items(trial);
    return Contest.expecting(() -> loop(items))
        .cleave(
            PLAIN,
            on -> {
              long[] sum = {0};
              on.parallel().farm(items.iterator(), Items::mix, mixed -> sum[0] += mixed);
              return sum[0];
            })
        .peer(SERIAL, () -> loop(items));
  }

  private static long loop(List<Integer> items) {
    long sum = 0;
    for (int item : items) {
      sum += mix(item);
    }
    return sum;
  }

  private static long mix(int item) {
    long value = item;
    for (int i = 0; i < MIXING_ROUNDS; i++) {
      value = (value ^ (value >>> 29)) * 0x9E3779B97F4A7C15L;
    }
    return value;
  }
}
