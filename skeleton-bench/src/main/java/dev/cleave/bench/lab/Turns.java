package dev.cleave.bench.lab;

import static java.net.InetAddress.getLoopbackAddress;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.IterationType;

/**
 * A fork's side of a {@link Relay}: it holds each timed iteration, and the end of the warm-up, back
 * until the fork's turn. It is a profiler because JMH calls those once an iteration, outside the
 * time and the allocation.
 */
public final class Turns implements InternalProfiler {
  /**
   * While the later forks of a heat warm up, an earlier one's idle threads may retire, and new ones
   * can make the JIT discard hot code. So the last iterations of the warm-up come after that wait.
   */
  private static final int UNTIMED_TURNS = 2;

  private final int port;
  private int warmups;

  // Connected on first use, since JMH also makes a profiler in the JVM that starts the fork.
  private final Socket relay = new Socket();

  /** For JMH. */
  public Turns(String port) {
    this.port = Integer.parseInt(port);
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    if (iteration.getType() == IterationType.MEASUREMENT
        || ++warmups > iteration.getCount() - UNTIMED_TURNS) {
      Settle.awaitQuiet(); // Or this JVM's compiler would run in another's turn.
      await();
    }
  }

  /** Gives up the machine, and returns when it is this fork's again. */
  void await() {
    try {
      if (!relay.isConnected()) {
        relay.connect(new InetSocketAddress(getLoopbackAddress(), port));
      }
      if (!Relay.pass(relay)) {
        throw new IOException("the run has ended");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public List<? extends Result<?>> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    return List.of();
  }

  @Override
  public String getDescription() {
    return "waits for its turn before each timed iteration, and the last untimed ones";
  }
}
