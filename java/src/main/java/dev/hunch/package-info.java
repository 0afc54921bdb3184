/**
 * Thread-level speculation: runs a sequential loop on several cores and gives exactly the
 * sequential result. Start at {@link dev.hunch.Hunch}.
 *
 * <ul>
 *   <li>The body of a plain loop is an {@link dev.hunch.IntAction}, {@link dev.hunch.LongAction},
 *       {@link dev.hunch.Action} or {@link dev.hunch.IntCondition}. It uses ordinary arrays,
 *       segments and objects.
 *   <li>An {@link dev.hunch.IntBody}, {@link dev.hunch.LongBody}, {@link dev.hunch.Block} or {@link
 *       dev.hunch.Query} is handed a {@link dev.hunch.Tx}, for commit actions, recursion and atomic
 *       blocks.
 *   <li><i>Hunch memory</i> is what such a body reaches through its {@code Tx}: a {@link
 *       dev.hunch.DoubleArray} or one of the other four array types, a {@link dev.hunch.TxSegment}
 *       or a {@link dev.hunch.TxHeap}. A {@link dev.hunch.Scratch} gives it working space.
 *   <li>A {@link dev.hunch.Report} describes one call, {@link dev.hunch.LoopStats} all calls of a
 *       loop, and {@link dev.hunch.AtomicStats} all atomic blocks.
 * </ul>
 *
 * <p>No argument may be null: a null one causes a {@link NullPointerException}.
 */
package dev.hunch;
