package dev.cleave.impl.blocking;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cleave.impl.sync.Stoppable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Tells Cleave's interrupts of one thread from the program's. It keeps this rule:
 *
 * <p><b>An interrupt that Cleave sends ends only the call that it was meant for. One that Cleave
 * did not send cancels the caller's job, and is never lost.</b>
 *
 * <p>Cleave sends one only from here, to end a blocking call whose job has stopped. A thread has
 * one flag, however many jobs and calls are nested on its stack, so all its workers share one of
 * these objects. It knows the open calls, and whether the flag is Cleave's. When a call ends, that
 * flag is cleared, and set again if a call further out must end too or if the program had set it
 * first. Whoever would cancel a job for an interrupt asks here whose it is.
 *
 * <p>One flag has a limit: an interrupt that the program sends between Cleave's and the end of that
 * call cannot be seen. Nor can one that the call has consumed before Cleave's arrives. The flag is
 * then set beside an {@link InterruptedException}, just as when code restores it and rethrows.
 */
public final class Interrupts {
  /**
   * An open blocking call.
   *
   * @param in null for a shield, which keeps the interrupts of the calls around it away
   */
  private record Call(@Nullable Stoppable in, @Nullable Call outer) {}

  private final Thread thread = Thread.currentThread();

  @GuardedBy("this")
  private @Nullable Call innermost;

  /** Whether Cleave has sent an interrupt, and not yet taken it back. */
  @GuardedBy("this")
  private boolean sent;

  /** Whether the program's interrupt was seen in an open call, which may have consumed it since. */
  @GuardedBy("this")
  private boolean sawProgram;

  /** What the last call that Cleave interrupted threw. */
  @GuardedBy("this")
  private @Nullable Exception lastCaused;

  /**
   * Its own thread only. Opens a call, which is interrupted at a {@link #review} once it must end.
   */
  synchronized void begin(Stoppable in) {
    innermost = new Call(in, innermost);
  }

  /**
   * Its own thread only, before it runs code that has nothing to do with its open calls. Holds
   * their interrupts back until {@link #end}. Returns false, and needs no end, if there are no such
   * calls.
   */
  public synchronized boolean shield() {
    if (innermost == null) {
      return false;
    }
    innermost = new Call(null, innermost);
    takeBackOwn();
    return true;
  }

  /** Its own thread only. Ends the innermost call or shield. */
  public synchronized void end() {
    innermost = requireNonNull(innermost).outer;
    takeBackOwn();
    sawProgram &= innermost != null;
    review();
  }

  @GuardedBy("this")
  private void takeBackOwn() {
    if (sent && setAside()) {
      thread.interrupt();
    }
  }

  /** Any thread, after a job has stopped. Interrupts the thread if one of its calls must end. */
  public synchronized void review() {
    for (Call call = innermost; !sent && call != null && call.in != null; call = call.outer) {
      if (call.in.isStopped()) {
        sawProgram |= thread.isInterrupted();
        sent = true;
        thread.interrupt();
      }
    }
  }

  /** Returns whether a call that threw this had been interrupted by Cleave. */
  synchronized boolean accountsFor(Exception thrown) {
    if (sent) {
      lastCaused = thrown;
    }
    return sent;
  }

  /** Returns whether Cleave's interrupt caused this, which the program may unwrap and throw. */
  public synchronized boolean hasCaused(Throwable thrown) {
    return thrown == lastCaused;
  }

  /** Any thread. Returns whether the thread has an interrupt that Cleave did not send. */
  public boolean isByProgram() {
    if (!thread.isInterrupted()) {
      return false;
    }
    synchronized (this) {
      boolean byProgram = sent ? sawProgram : thread.isInterrupted();
      sawProgram = innermost != null && (sawProgram || byProgram);
      return byProgram;
    }
  }

  /**
   * Its own thread only. Clears the flag, so that the thread can sleep, and returns whether the
   * program had set it. Call {@link #putBack} after the wait.
   */
  public synchronized boolean setAside() {
    boolean wasSet = Thread.interrupted();
    boolean byProgram = sent ? sawProgram : wasSet;
    sent = false;
    sawProgram = false;
    return byProgram;
  }

  /**
   * Its own thread only. Sets the flag again, if it was set {@code byProgram} or a call must end.
   */
  public synchronized void putBack(boolean byProgram) {
    if (byProgram) {
      sawProgram = innermost != null;
      thread.interrupt();
    }
    review();
  }

  /** Returns the failure of a job whose caller the program has interrupted. */
  public static CancellationException ofCaller() {
    return new CancellationException("the thread that was waiting for the job was interrupted");
  }

  /** Returns what unwinds the program's code when its job has stopped. */
  public static CancellationException ofStop() {
    return new CancellationException("the job has failed or been stopped");
  }
}
