package dev.cleave.impl.pool;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A linked list whose members bring their own links, so that it adds and removes in constant time
 * and needs no memory to do so. Not thread-safe.
 */
final class Chain<T> {
  /** A member's place in at most one chain. */
  static final class Link<T> {
    private final T member;
    private @Nullable Link<T> previous;
    private @Nullable Link<T> next;
    private boolean linked;

    Link(T member) {
      this.member = member;
    }
  }

  private @Nullable Link<T> first;
  private @Nullable Link<T> last;
  private int size;

  int size() {
    return size;
  }

  @Nullable T first() {
    return first == null ? null : first.member;
  }

  @Nullable T last() {
    return last == null ? null : last.member;
  }

  /** Adds {@code link} at the end, unless it is in the chain. */
  void add(Link<T> link) {
    if (link.linked) {
      return;
    }
    link.linked = true;
    link.previous = last;
    if (last == null) {
      first = link;
    } else {
      last.next = link;
    }
    last = link;
    size++;
  }

  /** Removes {@code link}, if it is in the chain. */
  void remove(Link<T> link) {
    if (!link.linked) {
      return;
    }
    if (link.previous == null) {
      first = link.next;
    } else {
      link.previous.next = link.next;
    }
    if (link.next == null) {
      last = link.previous;
    } else {
      link.next.previous = link.previous;
    }
    link.previous = null;
    link.next = null;
    link.linked = false;
    size--;
  }

  List<T> toList() {
    List<T> members = new ArrayList<>(size);
    for (Link<T> link = first; link != null; link = link.next) {
      members.add(link.member);
    }
    return members;
  }
}
