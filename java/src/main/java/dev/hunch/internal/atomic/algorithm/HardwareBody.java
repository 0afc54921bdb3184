package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.Seat;
import dev.hunch.internal.atomic.hardware.Downcalls;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;

/**
 * {@code hunch.htm=body}: the whole body runs in a hardware transaction, on memory as it is. That
 * leaves the software attempt around it empty, so its commit has nothing to do.
 */
public final class HardwareBody extends HybridTransaction {
  public static final ClassValue<RetryPolicy> POLICIES = RetryPolicy.perBody();

  private final DirectViews views = new DirectViews();

  /** Speculative, so that what cannot be undone asks for attention instead of happening. */
  private final Attempt direct = new Attempt(Mode.AHEAD, views, Supervisor.NONE);

  private final Drill drill = new Drill();

  // The block that is being tried.
  private Kernels kernels = Drivers.shared(BodyKind.BLOCK);
  private Object body = drill;
  private long index;

  HardwareBody(Algorithm algorithm, Seat seat) {
    super(algorithm, seat);
    direct.orderedLoops = 0;
  }

  /**
   * Only the first attempt tries hardware, so that no abort is retried behind the policy's back.
   */
  @Override
  public void run(Kernels kernels, Object body, long index, boolean first) throws Throwable {
    if (first && runInHardware(kernels, body, index)) {
      attempt.result = direct.takeResult();
    } else {
      super.run(kernels, body, index, first);
    }
  }

  private boolean runInHardware(Kernels kernels, Object body, long index) {
    RetryPolicy policy = POLICIES.get(body.getClass());
    if (!policy.admits(lane.drawLot())) {
      return false;
    }
    this.kernels = kernels;
    this.body = body;
    this.index = index;
    return transactUnder(policy);
  }

  @Override
  Outcome transact() {
    int code = Downcalls.begin(lane);
    if (code == Downcalls.STARTED) {
      runAndEnd(kernels, body, index);
      return Outcome.COMMITTED;
    }
    if (code == Outcome.OTHER.code) {
      runAndEnd(Drivers.shared(BodyKind.BLOCK), drill, 0);
      Downcalls.abort();
    }
    return Outcome.of(code);
  }

  private void runAndEnd(Kernels kernels, Object body, long index) {
    views.start();
    try {
      Driver.runOutermost(running(), direct, kernels, body, index);
    } catch (Throwable thrown) {
      // Software will meet it again. Only outside a transaction does abort() return.
      Downcalls.abort();
      throw Driver.unwrapped(thrown);
    }
    if (direct.attention || direct.ledger().size() > 0) {
      Downcalls.abort();
    }
    Downcalls.end(lane, views.wrote);
  }
}
