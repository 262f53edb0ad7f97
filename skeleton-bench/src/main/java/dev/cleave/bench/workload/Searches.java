package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Contest.expect;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.SERIAL;

import com.google.common.base.Suppliers;
import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.workload.Contest.Shown;
import dev.cleave.samples.FirstQueens;
import dev.cleave.samples.FirstQueens.Board;
import dev.cleave.samples.Sudoku;
import dev.cleave.samples.Sudoku.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveAction;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The searches for a first solution and for all of them, whose base is a serial solver. */
final class Searches {
  /** The rows at the bottom of a board that the peer fills with no task. */
  private static final int SERIAL_ROWS = 14;

  /** Arto Inkala's puzzle of 2012, which has one solution. */
  private static final String HARD =
      "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..";

  /** The same, less three of its clues, which leaves 440,970 solutions. */
  private static final String LOOSE =
      "8..................7..9.2...5...7.......45......1...3...1....68..85...1..9....4..";

  /** A grid with few clues has more solutions than any heap holds. */
  private static final int LIMIT = 1_000_000;

  /** The peer makes no task for a grid with this many blanks or fewer. */
  private static final int SERIAL_BLANKS = 52;

  private Searches() {}

  /** ForkJoinPool finds any placement, which is easier than the first, and may be lucky or not. */
  static Contest<Optional<Board>> firstQueens(Case trial) {
    int n = Sizes.parse(trial.size(), 64, "more takes too long");
    Board empty = Board.empty(n);
    return Contest.<Optional<Board>>checkedBy(
            found -> checkPlacement(n, found.map(Board::columns).orElse(List.of())))
        .skeleton(PLAIN, at -> FirstQueens.search(), () -> empty)
        .peer(SERIAL, () -> search(empty))
        .task(FORK_JOIN, at -> ForkJoinTask.adapt(() -> anyPlacement(empty)))
        .shownAs(found -> Shown.of(found.<Object>map(Board::columns).orElse("no placement")));
  }

  private static void checkPlacement(int n, List<Integer> columns) {
    long queens = n == 2 || n == 3 ? 0 : n;
    for (int slope : new int[] {-1, 0, 1}) {
      expect(
          queens,
          IntStream.range(0, columns.size())
              .map(r -> columns.get(r) + slope * r)
              .distinct()
              .count());
    }
  }

  private static Optional<Board> search(Board board) {
    return OneThread.<Board>first(1, out -> FirstQueens.serial(board, out)).stream().findFirst();
  }

  private static Optional<Board> anyPlacement(Board empty) {
    AtomicReference<@Nullable Board> found = new AtomicReference<>();
    new QueensTask(empty, found).invoke();
    return Optional.ofNullable(found.get());
  }

  private static final class QueensTask extends RecursiveAction {
    private final Board board;
    private final AtomicReference<@Nullable Board> found;

    QueensTask(Board board, AtomicReference<@Nullable Board> found) {
      this.board = board;
      this.found = found;
    }

    @Override
    protected void compute() {
      if (found.get() != null) {
        return;
      }
      if (Long.bitCount(board.open()) <= SERIAL_ROWS) {
        search(board).ifPresent(found::set);
        return;
      }
      List<QueensTask> children = new ArrayList<>();
      for (long rest = board.safe(); rest != 0; rest &= rest - 1) {
        children.add(new QueensTask(board.place(rest & -rest), found));
      }
      invokeAll(children);
    }
  }

  static Contest<List<Grid>> sudoku(Case trial) {
    Grid puzzle = puzzle(trial.size());
    Supplier<Integer> count = Suppliers.memoize(() -> solutions(puzzle).size());
    Consumer<List<Grid>> check =
        solutions -> {
          expect(count.get(), solutions.size());
          solutions.stream()
              .limit(100)
              .forEach(grid -> expect(0, Grid.parse(grid.digits()).blanks()));
        };
    return Contest.checkedBy(check)
        .skeleton(PLAIN, at -> Sudoku.solutions(LIMIT), () -> puzzle)
        .peer(SERIAL, () -> solutions(puzzle))
        .task(
            FORK_JOIN,
            at ->
                ForkJoinTask.adapt(
                    () -> new SudokuTask(puzzle).invoke().stream().flatMap(List::stream).toList()))
        .shownAs(Searches::show);
  }

  private static Grid puzzle(String text) {
    try {
      return Grid.parse(text.equals("hard") ? HARD : text.equals("loose") ? LOOSE : text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("sudoku: " + e.getMessage());
    }
  }

  private static Shown show(List<Grid> solutions) {
    return new Shown(
        solutions.size(),
        solutions.isEmpty() ? Map.of() : Map.of("first", solutions.get(0).digits()),
        solutions.size() < LIMIT
            ? List.of()
            : List.of("the search stopped at a million solutions, and there may be more"));
  }

  private static List<Grid> solutions(Grid grid) {
    return OneThread.first(LIMIT, out -> Sudoku.serial(grid, out));
  }

  /**
   * Returns the lists of its leaves, so that each solution is copied only once. It has no limit.
   */
  private static final class SudokuTask extends RecursiveTask<List<List<Grid>>> {
    private final Grid grid;

    SudokuTask(Grid grid) {
      this.grid = grid;
    }

    @Override
    protected List<List<Grid>> compute() {
      if (grid.blanks() <= SERIAL_BLANKS) {
        return List.of(solutions(grid));
      }
      List<SudokuTask> children = new ArrayList<>();
      Sudoku.choices(grid, child -> children.add(new SudokuTask(child)));
      return invokeAll(children).stream().flatMap(child -> child.join().stream()).toList();
    }
  }
}
