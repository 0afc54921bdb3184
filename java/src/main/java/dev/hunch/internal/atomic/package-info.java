/**
 * Runs atomic blocks: transactions on Hunch memory, from any thread, in no fixed order.
 *
 * <p>This package has what all algorithms share: the retry loop, serial runs, the logs of writes,
 * and nesting. An algorithm only detects conflicts, and is a subclass of {@code Transaction} in
 * {@code atomic.algorithm}.
 *
 * <pre>
 * retries, back-off and serial runs       Blocks
 * whether a block may run more than once  EffectCheck, implemented by engine.BlockEffects
 * the gate that all blocks pass           Domain, TxDescriptor
 * an algorithm, and one attempt under it  Algorithm, Transaction
 * a block's writes                        BlockWrites, WriteSet, CellLog
 * its view of one array                   BlockView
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
 *   <li>If the {@code EffectCheck} says that the block has effects which cannot be repeated, it
 *       runs serially.
 *   <li>Otherwise the body runs in the descriptor's {@code Transaction}. A read goes through a
 *       {@code BlockView} to {@code BlockWrites.read}, which returns the block's own write or calls
 *       the algorithm's {@code fetch}. A write is made in place if the algorithm's {@code claim}
 *       says so, and is buffered if not.
 *   <li>{@code Transaction.commit} makes the writes visible. The block then releases its
 *       descriptor, and runs its actions.
 *   <li>After a conflict the attempt is undone, and retried after a random back-off. After 12
 *       failures, or at {@code irrevocable()}, the block runs <i>serially</i>: it shuts the gate,
 *       waits for all running blocks, and writes in place with an undo log.
 * </ol>
 */
package dev.hunch.internal.atomic;
