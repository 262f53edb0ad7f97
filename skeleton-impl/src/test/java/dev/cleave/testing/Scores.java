package dev.cleave.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.Engine;
import dev.cleave.Skeleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Searches over random trees whose few scores make many ties, beside exhaustive serial ones. */
public final class Scores {
  private Scores() {}

  private static boolean isSolution(RandomTree node) {
    return node.seed() % 7 == 0;
  }

  /** Small subtrees have low scores, so that bounds prune. */
  private static double score(RandomTree node) {
    return Math.min(Math.floorMod(node.seed() >> 9, 6), bound(node));
  }

  private static double bound(RandomTree node) {
    return Math.min(node.size() / 8, 5);
  }

  private static void listInPreorder(RandomTree node, List<RandomTree> nodes) {
    nodes.add(node);
    node.children().forEach(child -> listInPreorder(child, nodes));
  }

  public static void assertSearchesEqualSerialOnes(RandomTree tree, Engine engine) {
    List<RandomTree> nodes = new ArrayList<>();
    listInPreorder(tree, nodes);
    for (int rarity : new int[] {10, 3_000, Integer.MAX_VALUE}) {
      List<RandomTree> matches = nodes.stream().filter(node -> node.seed() % rarity == 3).toList();
      assertThat(Forms.TREES.findFirst(node -> node.seed() % rarity == 3).solve(tree, engine))
          .isEqualTo(matches.stream().findFirst());
      Optional<RandomTree> any =
          Forms.TREES.findAny(node -> node.seed() % rarity == 3).solve(tree, engine);
      assertThat(any.map(matches::contains).orElse(matches.isEmpty())).isTrue();
    }
    Optional<RandomTree> best =
        nodes.stream().filter(Scores::isSolution).reduce((a, b) -> score(b) > score(a) ? b : a);
    Skeleton<RandomTree, Optional<RandomTree>> highest =
        Forms.TREES.maximize(Scores::isSolution, Scores::score, Scores::bound);
    assertThat(highest.solve(tree, engine)).isEqualTo(best);
    assertThat(Forms.listView(highest).solve(tree, Engine.sequential())).isEqualTo(best);
    // With a bound that prunes nothing, every tie is met.
    assertThat(
            Forms.TREES
                .minimize(Scores::isSolution, node -> -score(node), node -> -99)
                .solve(tree, engine))
        .isEqualTo(best);
  }
}
