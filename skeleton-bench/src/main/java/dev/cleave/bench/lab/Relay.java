package dev.cleave.bench.lab;

import static java.net.InetAddress.getLoopbackAddress;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.IntFunction;

/**
 * Lets several forks take turns on the machine, so that a noisy second falls on them all alike.
 *
 * <p>One byte on a loopback socket hands the machine over, either way. Only one fork runs at any
 * time: from its start to its first {@link Turns#await}, from one to the next, or to its end.
 */
final class Relay<R> implements AutoCloseable {
  private final List<CompletableFuture<R>> results = new ArrayList<>();
  private final List<Socket> sockets = new ArrayList<>();

  /** Starts a fork, which is given a port for its {@link Turns}, and waits until it is ready. */
  void enter(IntFunction<R> fork) {
    try (ServerSocket door = new ServerSocket(0, 1, getLoopbackAddress())) {
      CompletableFuture<R> result =
          CompletableFuture.supplyAsync(
              () -> fork.apply(door.getLocalPort()), task -> new Thread(task, "fork").start());
      results.add(result);
      closeAfter(result, door);
      try {
        Socket socket = door.accept();
        sockets.add(socket);
        closeAfter(result, socket);
        if (socket.getInputStream().read() < 0) {
          throw new IOException("a fork ended before its first turn");
        }
      } catch (IOException e) {
        join(result); // Its own failure says more.
        throw e;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Gives the forks a turn each, over and over until all have ended, and returns their results. */
  List<R> run() {
    while (!results.stream().allMatch(CompletableFuture::isDone)) {
      for (int i = 0; i < sockets.size(); i++) {
        if (results.get(i).isDone() || !pass(sockets.get(i))) {
          join(results.get(i));
        }
      }
    }
    return results.stream().map(Relay::join).toList();
  }

  /** Hands the machine over. Returns true when it is handed back, or false if the other ended. */
  static boolean pass(Socket socket) {
    try {
      socket.getOutputStream().write(0);
      return socket.getInputStream().read() >= 0;
    } catch (IOException gone) {
      return false;
    }
  }

  /** Makes every fork that still waits for a turn fail, and waits for it to end. */
  @Override
  public void close() {
    sockets.forEach(Relay::close);
    results.forEach(result -> result.handle((value, failure) -> true).join());
  }

  // So that nothing waits for a fork that has ended.
  private static void closeAfter(CompletableFuture<?> result, Closeable socket) {
    var unused = result.whenComplete((value, failure) -> close(socket));
  }

  private static void close(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @CanIgnoreReturnValue
  private static <R> R join(CompletableFuture<R> result) {
    try {
      return result.join();
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw e;
    }
  }
}
