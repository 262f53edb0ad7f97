package dev.cleave.spark;

import java.util.ArrayList;
import java.util.List;

/**
 * Decides how much of the frontier a free slot gets, and for how long.
 *
 * <p>Spark cannot ask a running task for work, so a slot that finds the frontier empty waits for
 * another's slice to end. Short slices cut that wait, but every share costs a round's overhead. So
 * slices are short only where starving is likely, and shares grow when they prove too small.
 */
final class SharePolicy {
  /** A short slice is this many times shorter. */
  static final int HURRY = 4;

  /** The replies from each slot that must come after one has starved, for slices to be long. */
  static final int CALM_REPLIES = 2;

  /**
   * The shares to send.
   *
   * @param kept the problems that stay in the frontier, for the slots that are busy
   */
  record Deal<T>(List<List<T>> shares, List<T> kept, long sliceNanos) {}

  private final long sliceNanos;

  /** The replies still to come before slices are long again. */
  private long hurriedReplies = 1;

  /** How many times its even part of the frontier a slot gets. */
  private int appetite = 1;

  SharePolicy(long sliceNanos) {
    this.sliceNanos = sliceNanos;
  }

  /** Deals some problems, one at least, to the {@code free} of {@code slots}, one at least. */
  <T> Deal<T> deal(List<T> problems, int free, int slots) {
    List<List<T>> shares = new ArrayList<>();
    while (shares.size() < Math.min(free, problems.size())) {
      shares.add(new ArrayList<>());
    }
    // Neighbours in the frontier are alike in size, so they go round the slots like cards.
    int seats = Math.max(shares.size(), Math.min(slots, problems.size()) / appetite);
    List<T> kept = new ArrayList<>();
    for (int i = 0; i < problems.size(); i++) {
      (i % seats < shares.size() ? shares.get(i % seats) : kept).add(problems.get(i));
    }
    boolean othersLeftBare = kept.isEmpty() && shares.size() < slots;
    boolean hurry = slots > 1 && (hurriedReplies > 0 || othersLeftBare);
    return new Deal<>(shares, kept, hurry ? sliceNanos / HURRY : sliceNanos);
  }

  /** Takes in that one of {@code slots} is free, and the frontier empty. */
  void starved(int slots) {
    hurriedReplies = (long) CALM_REPLIES * slots;
  }

  /** Takes in a reply that came {@code nanos} after its deal. */
  void replied(long nanos, boolean handedBack) {
    hurriedReplies = Math.max(hurriedReplies - 1, 0);
    boolean tooSmall = !handedBack && nanos < sliceNanos / HURRY;
    appetite = tooSmall ? (int) Math.min(2L * appetite, Integer.MAX_VALUE) : 1;
  }
}
