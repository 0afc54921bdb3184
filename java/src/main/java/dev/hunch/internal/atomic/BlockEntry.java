package dev.hunch.internal.atomic;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.jit.WideFrame;
import dev.hunch.internal.memory.WrappedTypes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a block's <i>entry</i>: a generated method that makes the first attempt of one class
 * of lambda, where its copy may run whatever the lambda has captured.
 *
 * <pre>
 *   buffer = begin(host)                       null: runGenerally
 *   result = the copy; commit(buffer)          an exception: fail, then runGenerally
 *   return finish(buffer, result)
 * </pre>
 *
 * <p>An entry takes the captured values, and makes an equal lambda only to run it generally. So the
 * caller's lambda does not escape, and the JIT does not allocate it.
 *
 * @param sharesTx as the copy's, but in a record, whose fields the JIT trusts
 */
public record BlockEntry(BlockCopy copy, boolean sharesTx, BodyKind kind, Terms terms) {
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
    /** What runs the instance's blocks; null if this thread's block cannot start in an entry. */
    @Nullable Blocks blocksFor(Terms terms);

    /**
     * Runs any block, and returns its result if it has one.
     *
     * @param failure how its first attempt has failed; null if it has made none
     */
    @Nullable Object runAtomically(Object body, BodyKind kind, @Nullable Failure failure)
        throws Throwable;
  }

  /** Begins an attempt; null if the block must run generally. */
  public @Nullable BlockBuffer begin(Host host) {
    Blocks blocks = host.blocksFor(terms);
    if (blocks == null || copy.isResting()) {
      return null;
    }
    WideFrame.require();
    TxDescriptor descriptor = Domain.takeDescriptor();
    Transaction transaction = descriptor.keptFor(blocks.algorithm);
    // The types are read once no serial run can wrap an array.
    if (transaction == null
        || !Domain.admits(blocks.algorithm.family())
        || WrappedTypes.includeAny(terms.unlessWrapped())) {
      descriptor.leave();
      return null;
    }
    transaction.begin(terms.bodyClass());
    transaction.buffer.begin();
    if (sharesTx) {
      var _ = transaction.switchIn();
    }
    return transaction.buffer;
  }

  public void commit(BlockBuffer buffer) {
    Transaction transaction = buffer.transaction;
    transaction.endCopy(sharesTx);
    if (sharesTx) {
      transaction.switchOut(null, /* finished= */ true);
    }
    Attempts.commit(transaction);
  }

  public void finish(BlockBuffer buffer) throws Throwable {
    copy.succeeded();
    Attempts.finish(buffer.transaction.descriptor, buffer.attempt);
  }

  public Failure fail(BlockBuffer buffer, Throwable thrown) {
    Transaction transaction = buffer.transaction;
    try {
      if (buffer.attempt.isOwnedHere()) {
        transaction.switchOut(null, /* finished= */ false);
      }
      return Objects.requireNonNull(Attempts.undo(transaction, copy, thrown));
    } finally {
      transaction.descriptor.leave();
    }
  }

  public @Nullable Object runGenerally(Host host, Object body, @Nullable Failure failure)
      throws Throwable {
    return host.runAtomically(body, kind, failure);
  }
}
