package dev.cleave.samples;

import dev.cleave.CurrentJob;
import dev.cleave.Skeleton;
import java.util.ArrayList;
import java.util.List;

/** Finds one placement of n queens, and drops the rest of the search as soon as it has it. */
public final class FirstQueens {
  private FirstQueens() {}

  /**
   * Returns a skeleton whose problem is the columns of the queens placed so far, at first none. Its
   * result is the column of each row's queen, or an empty list if there is no placement.
   */
  public static Skeleton<List<Integer>, List<Integer>> skeleton(int n) {
    return Skeleton.<List<Integer>, List<Integer>>builder()
        .divide(placed -> moves(placed, n))
        .combine(deadEnds -> List.of())
        .base(
            placed -> {
              CurrentJob.finishWith(placed);
              return placed;
            })
        .threshold(placed -> placed.size() == n)
        .build();
  }

  /** Returns {@code placed} with a queen on each safe square of the next row. */
  public static List<List<Integer>> moves(List<Integer> placed, int n) {
    List<List<Integer>> moves = new ArrayList<>();
    for (int column = 0; column < n; column++) {
      if (isSafe(placed, column)) {
        List<Integer> next = new ArrayList<>(placed);
        next.add(column);
        moves.add(next);
      }
    }
    return moves;
  }

  private static boolean isSafe(List<Integer> placed, int column) {
    for (int row = 0; row < placed.size(); row++) {
      int distance = Math.abs(placed.get(row) - column);
      if (distance == 0 || distance == placed.size() - row) {
        return false;
      }
    }
    return true;
  }
}
