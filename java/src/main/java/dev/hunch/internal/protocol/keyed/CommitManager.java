package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.protocol.CannotSpeculate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that judges commits for all runs of one engine under {@link SignatureProtocol}. It is
 * a daemon, started by the first run that needs it, and parked whenever nobody has asked for it.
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

  /** Written under the lock; volatile for {@link #wake}. Null before the start and once closed. */
  private volatile @Nullable Thread thread;

  synchronized void join(Client client) throws CannotSpeculate {
    if (thread == null) {
      Thread manager = new Thread(null, this::manage, "hunch-commit-manager", 0, false);
      manager.setDaemon(true);
      manager.setContextClassLoader(null);
      try {
        manager.start();
      } catch (OutOfMemoryError noMoreThreads) {
        throw new CannotSpeculate("the system has no thread left for the commit manager");
      }
      thread = manager;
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
    while (serveAll()) {
      // With the flag set, park() would not wait.
      var _ = Thread.interrupted();
      LockSupport.park(this);
    }
  }

  private synchronized boolean serveAll() {
    for (int i = 0; i < clients.size(); i++) {
      clients.get(i).serve();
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
