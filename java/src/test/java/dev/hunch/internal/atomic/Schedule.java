package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Block;
import dev.hunch.internal.atomic.algorithm.Transactions;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.attempt.OutsideAccess;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.rewrite.Specialiser;
import dev.hunch.internal.settings.AtomicSettings.Isolation;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.Backoff;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;

/**
 * Threads of which one runs at a time, from one {@link TransactionHook} to the next, as the test
 * says. The hand-overs order all their accesses, so they may share plain fields.
 */
final class Schedule implements TransactionHook, AutoCloseable {
  /** Where an actor can stop, besides at a {@link Step}. */
  enum Stop {
    MARK,
    WAIT,
    END
  }

  /** Makes a transaction's patience run out in a few dozen hand-overs. */
  private static final int ROUNDS_PER_WAIT = 16;

  private static final int WAITS_WHEN_STUCK = 3;
  private static final int MOST_STEPS = 100_000;
  private static final ThreadLocal<Actor> CURRENT = new ThreadLocal<>();

  private final Settings settings;
  private final Blocks blocks;
  private final Function<ArrayData, View> isolator;
  private final List<Actor> actors = new ArrayList<>();
  private final Semaphore stopped = new Semaphore(0);

  /** Set by the test when it ends; volatile. The actors then run freely, and leave the domain. */
  private volatile boolean closed;

  Schedule(AtomicSetup setup) {
    this(setup, Map.of());
  }

  Schedule(AtomicSetup setup, Map<String, String> moreOptions) {
    Map<String, String> options = setup.options();
    options.putAll(moreOptions);
    settings = Settings.of(options);
    blocks = new Blocks(settings.atomic(), Transactions.FACTORY, this);
    isolator = data -> new IsolatedView(blocks, data);
    if (settings.atomic().isolation() == Isolation.STRONG) {
      OutsideAccess.isolate(isolator);
    }
  }

  /** Runs a test on a virtual thread, from where a hand-over is many times cheaper. */
  static void onVirtualThread(Runnable test) throws Exception {
    FutureTask<Void> task = new FutureTask<>(test, null);
    Thread.ofVirtual().start(task);
    task.get();
  }

  /** Lets the test switch to another actor here. */
  static void mark() {
    CURRENT.get().stopAt(Stop.MARK);
  }

  /** For actors only. */
  void atomically(Block<RuntimeException> block) {
    Kernels copies = Specialiser.prepare(block, BodyKind.BLOCK, settings).copies();
    Kernels kernels = copies != null ? copies : Drivers.shared(BodyKind.BLOCK);
    try {
      var _ = blocks.run(_ -> kernels, block, 0, null, null);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  /** An actor that has yet to take its first step. */
  Actor actor(Runnable script) {
    actors.add(new Actor(script));
    return actors.getLast();
  }

  Actor block(Block<RuntimeException> block) {
    return actor(() -> atomically(block));
  }

  /** Runs all actors to their ends, in an interleaving that the seed decides. */
  void finish(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int longestTurn = 1 + random.nextInt(8);
    for (int turns = 0; !actors.isEmpty(); turns++) {
      assertThat(turns < MOST_STEPS).as("the actors finish").isTrue();
      Actor actor = actors.get(random.nextInt(actors.size()));
      int steps = 1 + random.nextInt(longestTurn);
      while (steps > 0 && actor.step() != Stop.END) {
        steps--;
      }
    }
  }

  @Override
  public void reached(Step step) {
    CURRENT.get().stopAt(step);
  }

  @Override
  public int pause(int rounds) {
    CURRENT.get().stopAt(Stop.WAIT);
    return closed ? Backoff.pause(rounds) : rounds + ROUNDS_PER_WAIT;
  }

  @Override
  public void lock(Lock gate) {
    while (!gate.tryLock()) {
      var _ = pause(0);
    }
  }

  @Override
  public void close() {
    closed = true;
    actors.forEach(actor -> actor.turn.release());
    OutsideAccess.release(isolator);
  }

  final class Actor {
    private final Semaphore turn = new Semaphore(0);
    private Enum<?> position = Stop.MARK;
    private Throwable failure;

    private Actor(Runnable script) {
      Thread.ofVirtual().start(() -> run(script));
    }

    /** Runs to the next stop. */
    Enum<?> step() {
      turn.release();
      stopped.acquireUninterruptibly();
      if (position == Stop.END) {
        actors.remove(this);
      }
      if (failure != null) {
        throw new AssertionError("An actor threw", failure);
      }
      return position;
    }

    /** Says whether it got there, rather than to its end or into a wait for another actor. */
    boolean tryRunTo(Enum<?> goal) {
      for (int waits = 0; waits < WAITS_WHEN_STUCK && position != Stop.END; ) {
        if (step() == goal) {
          return true;
        }
        waits = position == Stop.WAIT ? waits + 1 : 0;
      }
      return false;
    }

    Actor runTo(Enum<?> goal) {
      assertThat(tryRunTo(goal)).as("reaches %s, not %s", goal, position).isTrue();
      return this;
    }

    private void run(Runnable script) {
      CURRENT.set(this);
      turn.acquireUninterruptibly();
      try {
        script.run();
      } catch (Throwable thrown) {
        failure = thrown;
      }
      position = Stop.END;
      stopped.release();
    }

    private void stopAt(Enum<?> stop) {
      if (!closed) {
        position = stop;
        stopped.release();
        turn.acquireUninterruptibly();
      }
    }
  }
}
