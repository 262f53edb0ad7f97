package dev.cleave.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UtsTest {
  // From sample_trees.sh of the UTS benchmark (Olivier et al.).
  @ParameterizedTest
  @CsvSource({"T1, 4130071, 3305118, 10", "T3, 4112897, 3599034, 1572"})
  void givesThePublishedCounts(Uts.Tree tree, long nodes, long leaves, int depth) {
    assertThat(Uts.skeleton().solve(tree.root())).isEqualTo(new Uts.Counts(nodes, leaves, depth));
  }

  @Test
  void countsALeafAsATreeOfOneNode() {
    Uts.Node leaf =
        Arrays.stream(Uts.Tree.T3.root().children())
            .filter(child -> child.width() == 0)
            .findFirst()
            .orElseThrow();

    assertThat(Uts.skeleton().solve(leaf)).isEqualTo(new Uts.Counts(1, 1, 0));
  }
}
