/**
 * Runs atomic blocks: transactions on Hunch memory, from any thread, in no fixed order.
 *
 * <p>This package has what all algorithms share: the retry loop, serial runs, the logs, and
 * nesting. An algorithm only detects conflicts, and is a subclass of {@code Transaction} in {@code
 * atomic.algorithm}.
 *
 * <pre>
 * retries, back-off and serial runs       Blocks, Attempts, Failure
 * a block's code, and how it may run      BlockCode, implemented by engine.BlockEffects
 * its rewritten copy                      BlockCopy, which calls a BlockBuffer
 * the short way into a lambda's copy      BlockEntries, BlockEntry
 * the gate that all blocks pass           Domain, TxDescriptor, OwnDescriptors
 * an algorithm, and one attempt under it  Algorithm, Transaction
 * a block's reads and writes              BlockWrites, WriteSet, CellLog, BlockCells
 * unchanged code's view of one array      BlockView
 * closed nesting                          Nesting, InPlaceBlock
 * strong isolation                        IsolatedView
 * statistics                              BlockCounter
 * forcing an interleaving in a test       TransactionHook
 * hardware transactions                   hardware
 * </pre>
 *
 * <h2>One block</h2>
 *
 * <ol>
 *   <li>{@code Blocks.run} takes a descriptor from the {@code Domain}, and waits at the gate if a
 *       serial run or another family of algorithms is running.
 *   <li>The block's copy runs in the descriptor's {@code Transaction}. Under NOrec, most accesses
 *       only append to a log. Any other read goes to {@code BlockWrites.read}, which returns the
 *       block's own write or calls the algorithm's {@code fetch}. Any other write is made in place
 *       if the algorithm's {@code claim} says so, and is buffered if not.
 *   <li>If there is no copy, or it ends at a barrier or an exception, the unchanged block runs. Its
 *       accessors reach {@code BlockWrites} through views. It runs serially if it may have an
 *       effect that cannot be repeated.
 *   <li>{@code Transaction.commit} makes the writes visible. The block then releases its
 *       descriptor, and runs its actions.
 *   <li>After a conflict the attempt is undone, and retried after a random back-off. After 12
 *       failures, or at {@code irrevocable()}, the block runs <i>serially</i>: it shuts the gate,
 *       waits for all running blocks, and writes in place with an undo log.
 * </ol>
 *
 * <p>Most lambdas make their first attempt in a generated <i>entry</i> instead. It takes the same
 * steps with the copy as a constant, and comes to {@code Blocks.run} only if that attempt fails.
 */
package dev.hunch.internal.atomic;
