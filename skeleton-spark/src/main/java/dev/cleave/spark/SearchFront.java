package dev.cleave.spark;

import dev.cleave.BestSoFar;
import dev.cleave.spi.Piece;
import dev.cleave.spi.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is left of a search, in the order of the serial search, and the best solution so far.
 *
 * <p>The answer is the leftmost solution of the highest score. So a part to the right of the best
 * must score more to be of use, and a part to its left as much. A failure waits here as a part
 * does, since it counts only if it becomes the leftmost without being pruned.
 */
final class SearchFront implements Remainder {
  /** From left to right. */
  private final List<Entry> entries = new ArrayList<>();

  private final Slice.Kind kind;
  private final Consumer<BestSoFar<Object>> listener;
  private Piece.@Nullable Found best;
  private double progress;

  SearchFront(Slice.Kind kind, Object problem, Consumer<BestSoFar<Object>> listener) {
    this.kind = kind;
    this.listener = listener;
    boolean ranked = kind == Slice.Kind.MAXIMIZE || kind == Slice.Kind.MINIMIZE;
    entries.add(
        new Entry(
            new Piece.Unstarted(problem, 0, ranked ? Double.POSITIVE_INFINITY : 0), 1, false));
  }

  private final class Entry implements Part {
    /** Unstarted or failed. */
    final Piece piece;

    final double share;
    boolean leftOfBest;
    boolean sent;

    Entry(Piece piece, double share, boolean leftOfBest) {
      this.piece = piece;
      this.share = share;
      this.leftOfBest = leftOfBest;
    }

    @Override
    public Piece.Unstarted start() {
      return (Piece.Unstarted) piece;
    }

    @Override
    public double toBeat() {
      if (best == null || (leftOfBest && best.score() == Double.NEGATIVE_INFINITY)) {
        return Double.NaN;
      }
      return leftOfBest && kind != Slice.Kind.FIND_ANY ? Math.nextDown(best.score()) : best.score();
    }

    @Override
    public boolean isUseless() {
      return (piece instanceof Piece.Failed failed ? failed.bound() : start().bound()) <= toBeat();
    }

    @Override
    public void graft(Piece reply) {
      int index = entries.indexOf(this);
      if (index >= 0) { // Unless it was pruned while it was away.
        replace(index, ((Piece.Divided) reply).children());
      }
    }
  }

  private void replace(int index, List<Piece> pieces) {
    Entry old = entries.remove(index);
    long open = pieces.stream().filter(piece -> !(piece instanceof Piece.Found)).count();
    progress += open == 0 ? old.share : 0;
    List<Entry> added = new ArrayList<>();
    for (Piece piece : pieces) {
      if (!(piece instanceof Piece.Found found)) {
        added.add(new Entry(piece, old.share / (double) open, old.leftOfBest));
      } else if (!(found.score() <= old.toBeat())) {
        for (int i = 0; i < entries.size(); i++) {
          entries.get(i).leftOfBest = i < index;
        }
        added.forEach(entry -> entry.leftOfBest = true);
        old.leftOfBest = false;
        improve(found);
      }
    }
    entries.addAll(index, added);
    progress += entries.stream().filter(Entry::isUseless).mapToDouble(entry -> entry.share).sum();
    entries.removeIf(Entry::isUseless);
    if (!entries.isEmpty() && entries.get(0).piece instanceof Piece.Failed failed) {
      throw new LambdaFailure(failed.thrown(), failed.site());
    }
  }

  private void improve(Piece.Found found) {
    boolean better = best == null || found.score() > best.score();
    best = found;
    if (better && (kind == Slice.Kind.MAXIMIZE || kind == Slice.Kind.MINIMIZE)) {
      listener.accept(
          BestSoFar.of(
              found.solution(), kind == Slice.Kind.MINIMIZE ? -found.score() : found.score()));
    }
  }

  /** Dividing here would have no bound to prune with. The first share hands back plenty. */
  @Override
  public int expand(int wanted) {
    return 0;
  }

  @Override
  public List<Part> takeParts() {
    List<Part> parts = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.piece instanceof Piece.Failed) {
        break;
      }
      if (!entry.sent) {
        entry.sent = true;
        parts.add(entry);
      }
    }
    return parts;
  }

  @Override
  public void putBack(List<Part> parts) {
    parts.forEach(part -> ((Entry) part).sent = false);
  }

  @Override
  public boolean isSolved() {
    return entries.isEmpty();
  }

  @Override
  public Object result() {
    return Optional.ofNullable(best).map(Piece.Found::solution);
  }

  @Override
  public double progress() {
    return progress;
  }
}
