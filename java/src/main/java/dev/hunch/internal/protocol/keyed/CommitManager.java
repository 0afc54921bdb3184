package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.protocol.CannotSpeculate;
import dev.hunch.internal.threads.Daemons;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that judges commits for all runs of one engine under {@link SignatureProtocol}. It is
 * a daemon, started by a run that needs it. It parks whenever nobody has asked for it, and ends
 * once it has had no client for a while.
 *
 * <p><b>No request is lost.</b> A client posts its request and then unparks the thread. If that
 * comes too late for the round under way, it leaves a permit, and there is another round.
 */
public final class CommitManager implements AutoCloseable {
  /** A run that the manager serves. */
  interface Client {
    /** Answers all that has been asked. Called on the manager's thread. */
    void serve();
  }

  /** Guarded by this object's lock, which a round holds: a client that has left is not touched. */
  private final List<Client> clients = new ArrayList<>();

  /** Written under the lock; volatile for {@link #wake}. Null while there is none. */
  private volatile @Nullable Thread thread;

  synchronized void join(Client client) throws CannotSpeculate {
    if (thread == null) {
      thread = Daemons.start("hunch-commit-manager", this::manage);
      if (thread == null) {
        throw new CannotSpeculate("the system has no thread left for the commit manager");
      }
    }
    clients.add(client);
  }

  synchronized void leave(Client client) {
    clients.remove(client);
  }

  void wake() {
    LockSupport.unpark(thread);
  }

  private void manage() {
    for (boolean wasIdle = false; serveAll(wasIdle); ) {
      long began = System.nanoTime();
      // With the flag set, a park would not wait.
      var _ = Thread.interrupted();
      LockSupport.parkNanos(this, Daemons.IDLE_NANOS);
      wasIdle = System.nanoTime() - began >= Daemons.IDLE_NANOS;
    }
  }

  private synchronized boolean serveAll(boolean wasIdle) {
    for (int i = 0; i < clients.size(); i++) {
      clients.get(i).serve();
    }
    if (wasIdle && clients.isEmpty()) {
      thread = null;
    }
    return thread != null;
  }

  /** Tells the thread to end. No run may be under way. */
  @Override
  public synchronized void close() {
    wake();
    thread = null;
  }
}
