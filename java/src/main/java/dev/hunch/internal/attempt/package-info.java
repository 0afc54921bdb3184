/**
 * Runs a body on one thread, and gives it a view of each Hunch array that it uses.
 *
 * <p>An <i>attempt</i> is one execution of some iterations or of a block, which may be thrown away
 * if it is speculative. The accessors of Hunch arrays know nothing of how the attempt runs: they
 * ask it for a {@code View} of the array, and the scheduler decides which kind of view that is.
 * Views serve loops that track only Hunch arrays, {@code speculate}, the unchanged code of atomic
 * blocks, and {@code hunch.check}. A rewritten copy buffers its own accesses instead; see {@code
 * buffer.chunk} and {@code atomic}.
 *
 * <pre>
 * the Tx that a body receives       Attempt, with its AccessState, Scopes and CopyState
 * how it runs                       Mode, Supervisor, AbortSignal
 * its access to one array           View, Views, PlainView, Bulk, ViewedSpan
 * accessors without a Tx            CurrentAttempt, BusyThreads, OutsideAccess
 * onCommit                          Actions
 * malloc and free                   Allocations, AllocationLog
 * the loop around a body with a Tx  Driver, Drivers, Kernels, Kernel, OrdinaryKernel
 * the loop around a plain body      PlainBody, PlainDriver, ForLoops
 * the interfaces of bodies          BodyKind
 * static initialisers               Initialisers
 * the writes that hunch.check sees  Recorder
 * </pre>
 *
 * <h2>One read</h2>
 *
 * <p>This is the path of {@code a.get(tx, i)} in a chunk that runs ahead:
 *
 * <ol>
 *   <li>{@code DoubleArray.get} reads a wrapped Java array directly if the attempt has no views.
 *       This attempt has some, so it calls {@code Memory.view}.
 *   <li>{@code Attempt.of} checks that this thread owns the {@code Tx}.
 *   <li>{@code AccessState.view} polls the {@code Supervisor} about once in 1,024 accesses, since
 *       stale data can make a body endless. Then {@code Views.of} finds the view in a small cache.
 *   <li>On the first use of the array, {@code journal.Journal} creates the view. It is of the class
 *       that the array's {@code Strategy} calls for.
 *   <li>{@code Elements.read} loads the cell from the array's own segment, which checks the index
 *       and the arena. If the view has {@code plainReads}, that value is the result.
 *   <li>Otherwise {@code View.read} passes the value to a {@code WordTable} or a {@code PageTable}
 *       of {@code buffer.view}. The table returns the chunk's own write of the cell, if there is
 *       one, or else the value that the chunk first saw there, which it records for validation.
 * </ol>
 *
 * <p>A write goes to {@code View.write} in the same way. The package {@code journal} describes
 * validation and commit. The copies that {@code rewrite.emit.view} makes have these steps written
 * out at each access, so that the JIT sees one class of view there.
 *
 * <h2>Threads</h2>
 *
 * <p>Nothing here is thread-safe unless it says so. An attempt, its views and its buffers belong to
 * one thread at a time, and the scheduler's volatile hand-offs publish them to the next.
 */
package dev.hunch.internal.attempt;
