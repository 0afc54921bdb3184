package dev.hunch.internal.atomic;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.jit.WideFrame;
import dev.hunch.internal.memory.WrappedTypes;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a block's <i>entry</i>: a generated method that makes the first attempt of one class
 * of lambda, where its copy may run whatever the lambda has captured.
 *
 * <pre>
 *   buffer = begin(host)                       null: runGenerally
 *   start; result = the copy; commit           an exception: fail, then runGenerally
 *   return finish(buffer, result)
 * </pre>
 *
 * <p>An entry takes the captured values, and makes an equal lambda only to run it generally. So the
 * caller's lambda does not escape, and the JIT does not allocate it.
 *
 * @param sharesTx as the copy's, but in a record, whose fields the JIT trusts
 * @param isHarmless whether the copy runs only code that a mixed state can do no harm in
 */
public record BlockEntry(
    BlockCopy copy, boolean sharesTx, boolean isHarmless, BodyKind kind, Terms terms) {
  /**
   * When an entry may run.
   *
   * @param settings the {@code blockEntryKey} of the settings that the copy was made under
   * @param unlessWrapped the {@link WrappedTypes} of which none may be wrapped
   * @param unlessAgent whether a Java agent, which may change any class, forbids it
   */
  public record Terms(Class<?> bodyClass, int settings, int unlessWrapped, boolean unlessAgent) {}

  /** The instance of Hunch that a block was called on. */
  public interface Host {
    /** What runs the instance's blocks; null if it cannot use an entry on these terms. */
    @Nullable Blocks blocksFor(Terms terms);

    /**
     * Runs any block, and returns its result if it has one.
     *
     * @param failure how its first attempt has failed; null if it has made none
     */
    @Nullable Object runGenerally(Object body, BodyKind kind, @Nullable Failure failure)
        throws Throwable;
  }

  /** Begins an attempt; null if the block must run generally. */
  public @Nullable BlockBuffer begin(Host host) {
    Blocks blocks = host.blocksFor(terms);
    if (blocks == null || copy.isResting()) {
      return null;
    }
    WideFrame.require();
    TxDescriptor own = isHarmless && blocks.allowsLazyEntry ? OwnDescriptors.ofThread() : null;
    Transaction transaction = own != null ? enterOwn(own, blocks) : enterShared(blocks);
    if (transaction == null) {
      return null;
    }
    // A serial run that wraps an array after this makes the attempt fail, or waits for it.
    if (WrappedTypes.includeAny(terms.unlessWrapped())) {
      transaction.descriptor.leave();
      return null;
    }
    transaction.begin(terms.bodyClass());
    transaction.buffer.begin();
    return transaction.buffer;
  }

  private static @Nullable Transaction enterOwn(TxDescriptor descriptor, Blocks blocks) {
    Transaction transaction = descriptor.transactionFor(blocks.algorithm);
    if (transaction.currentAttempt().isInBody()) {
      return null;
    }
    if (!transaction.enterLazily()) {
      descriptor.leave();
      return null;
    }
    return transaction;
  }

  private static @Nullable Transaction enterShared(Blocks blocks) {
    if (CurrentAttempt.attempt() != null) {
      return null;
    }
    TxDescriptor descriptor = Domain.takeDescriptor();
    Transaction transaction = descriptor.keptFor(blocks.algorithm);
    if (transaction == null || !Domain.admits(blocks.algorithm.family())) {
      descriptor.leave();
      return null;
    }
    return transaction;
  }

  /** The first step that may throw. */
  public void start(BlockBuffer buffer) {
    if (sharesTx) {
      var _ = buffer.transaction.switchIn();
    }
  }

  public void commit(BlockBuffer buffer) {
    Transaction transaction = buffer.transaction;
    transaction.endCopy(sharesTx);
    if (sharesTx) {
      transaction.switchOut(null, /* finished= */ true);
      Attempts.prepare(transaction);
    }
    Attempts.commit(transaction);
  }

  public void finish(BlockBuffer buffer) throws Throwable {
    copy.succeeded();
    TxDescriptor descriptor = buffer.transaction.descriptor;
    if (sharesTx) {
      Attempts.finish(descriptor, buffer.attempt);
    } else {
      descriptor.countCommit();
      descriptor.leave();
    }
  }

  public Failure fail(BlockBuffer buffer, Throwable thrown) throws Throwable {
    Transaction transaction = buffer.transaction;
    try {
      if (buffer.attempt.isOwnedHere()) {
        transaction.switchOut(null, /* finished= */ false);
      }
      Failure failure = Attempts.undo(transaction, copy, thrown);
      if (failure == null) {
        throw thrown;
      }
      return failure;
    } finally {
      transaction.descriptor.leave();
    }
  }

  public @Nullable Object runGenerally(Host host, Object body, @Nullable Failure failure)
      throws Throwable {
    return host.runGenerally(body, kind, failure);
  }
}
