package dev.cleave.testing;

import dev.cleave.Skeleton;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A tree of at most {@code size} nodes, with chains, empty nodes, pairs and wide nodes. */
public record RandomTree(long seed, int size) implements Serializable {
  /** Hashes a tree. Any change to the order or grouping of results changes the hash. */
  public static final Skeleton<RandomTree, Long> HASH =
      Skeleton.<RandomTree, Long>builder()
          .divide(RandomTree::children)
          .combine(RandomTree::hash)
          .base(RandomTree::seed)
          .threshold(RandomTree::isLeaf)
          .build();

  public boolean isLeaf() {
    return size <= 1 && seed % 5 != 0;
  }

  public List<RandomTree> children() {
    SplittableRandom random = new SplittableRandom(seed);
    int[] widths = {1, 2, 2, 2, 2, 3, 7, 40};
    int width = Math.min(widths[random.nextInt(widths.length)], size - 1);
    List<RandomTree> children = new ArrayList<>();
    int spare = size - 1 - width;
    for (int i = 0; i < width; i++) {
      int share = i == width - 1 ? spare : random.nextInt(3) == 0 ? 0 : random.nextInt(spare + 1);
      spare -= share;
      children.add(random.nextInt(i + 1), new RandomTree(random.nextLong(), 1 + share));
    }
    return children;
  }

  public long hash(List<Long> results) {
    long hash = seed;
    for (long result : results) {
      hash = Long.rotateLeft(hash * 0x9E3779B97F4A7C15L, 23) + result;
    }
    return hash;
  }
}
