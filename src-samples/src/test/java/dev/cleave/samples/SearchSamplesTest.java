package dev.cleave.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SearchSamplesTest {
  @Test
  void theCliqueIsAsLargeAsAnySubsetThatIsOne() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 60; round++) {
      int n = round % 15;
      List<BitSet> edges = Stream.generate(BitSet::new).limit(n).toList();
      int[] masks = new int[n];
      for (int u = 0; u < n; u++) {
        for (int v = 0; v < u; v++) {
          if (random.nextInt(10) < 7) {
            edges.get(u).set(v);
            edges.get(v).set(u);
            masks[u] |= 1 << v;
            masks[v] |= 1 << u;
          }
        }
      }
      IntPredicate isClique =
          set ->
              IntStream.range(0, n)
                  .allMatch(v -> (set >> v & 1) == 0 || (set & ~masks[v]) == 1 << v);
      MaxClique graph = new MaxClique(edges);
      int found =
          graph.verticesOf(graph.search().solve(graph.empty()).orElseThrow()).stream()
              .mapToInt(v -> 1 << v)
              .sum();
      assertThat(isClique.test(found)).isTrue();
      assertThat(IntStream.range(0, 1 << n).filter(isClique).map(Integer::bitCount).max())
          .hasValue(Integer.bitCount(found));
    }
  }

  @Test
  void theKnapsackIsAsValuableAsAnySubsetThatFits() {
    SplittableRandom random = new SplittableRandom(1);
    for (int n = 0; n <= 14; n++) {
      Knapsack.Item[] items =
          Knapsack.densestFirst(
              Stream.generate(() -> new Knapsack.Item(random.nextInt(1, 30), random.nextInt(30)))
                  .limit(n)
                  .toList());
      IntFunction<Stream<Knapsack.Item>> chosen =
          set ->
              IntStream.range(0, items.length)
                  .filter(i -> (set >> i & 1) == 1)
                  .mapToObj(i -> items[i]);
      Knapsack.Packing best =
          Knapsack.search(items).solve(Knapsack.Packing.empty(items, 70)).orElseThrow();
      assertThat(
              IntStream.range(0, 1 << n)
                  .filter(set -> chosen.apply(set).mapToInt(Knapsack.Item::weight).sum() <= 70)
                  .map(set -> chosen.apply(set).mapToInt(Knapsack.Item::value).sum())
                  .max())
          .hasValue((int) best.value());
      assertThat(
              Stream.iterate(best.before(), Objects::nonNull, Knapsack.Packing::before)
                  .mapToInt(taken -> items[taken.next()].value())
                  .sum())
          .isEqualTo(best.value());
    }
  }

  @Test
  void editDistances() {
    assertThat(EditDistance.between("kitten", "sitting")).isEqualTo(3);
    assertThat(EditDistance.between("", "abc")).isEqualTo(3);
    assertThat(EditDistance.between("ab".repeat(150), "ba".repeat(150))).isEqualTo(2);
  }

  @Test
  void aLinkedTreeAddsUp() {
    assertThat(TreeSum.recursion().solve(TreeSum.Node.of(1, 100_000))).isEqualTo(5_000_050_000L);
  }
}
