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
 *
 * <h2>Rare limits</h2>
 *
 * <p>The manual gives the promises and the common limits. These are the others. None changes a
 * result unless it says so.
 *
 * <h3>A loop runs in order</h3>
 *
 * <ul>
 *   <li>on a big-endian processor, or if it uses over 1,024 Hunch arrays;
 *   <li>if it writes a Java array that it also reaches as a segment or through a wrapper, or stores
 *       its {@code Tx};
 *   <li>as a rule, inside a static initialiser, since other threads would wait for the class;
 *   <li>if its copy would be too large for the JIT;
 *   <li>once an agent has attached, even if its copy was already in use;
 *   <li>if its class comes from a jar that is newer than the JVM, and another open jar has another
 *       version of that class;
 *   <li>once new receiver classes have made Hunch analyse it again about thirty times;
 *   <li>where only Hunch arrays are tracked, if it uses two mappings of the same bytes and either
 *       is writable.
 * </ul>
 *
 * <h3>An iteration runs in its turn</h3>
 *
 * <ul>
 *   <li>if it accesses a segment that the loop writes as a {@code boolean}, in a foreign byte
 *       order, or across two aligned words;
 *   <li>if it calls a captured lambda that is not serializable and uses memory that the loop
 *       writes, unless its interface and captures single it out among the lambdas of its class;
 *   <li>if it makes a Hunch array, runs an atomic block, or in a plain body runs another loop,
 *       which may itself run ahead;
 *   <li>if its chunk outgrows {@code hunch.buffer-limit}. Later chunks are then smaller.
 * </ul>
 *
 * <h3>Work that is squashed</h3>
 *
 * <ul>
 *   <li>Stale data can send a copy into an endless loop or recursion. It is stopped at a recursive
 *       call, or within about a million trips; a plain counted loop is left to end by itself. Under
 *       {@code hunch.side-effects=trust}, a loop in the JDK or a blocking call cannot be stopped.
 *   <li>Under {@code trust}, such work may initialise a class that the plain loop would initialise
 *       later, or never.
 *   <li>If a body with a {@code Tx} dereferences null, the exception's message may give a local
 *       another number. The trace of an exception that it catches may name a class of Hunch's.
 * </ul>
 *
 * <h3>An atomic block runs serially</h3>
 *
 * <ul>
 *   <li>if it may start a static initialiser, or directly reads an array that it writes through a
 *       wrapper;
 *   <li>if showing that it does neither needs a look at over 64 objects, unless it is the body of
 *       {@code forRangeUnordered};
 *   <li>if it reads a read-only view of a Java array, which hides the array; under NOrec, only
 *       after a write. An untracked read of such a view may miss the block's own writes;
 *   <li>if it writes a cell through one mapping of a file and then uses it through another, or uses
 *       a mapping whose file is not known. Outside Linux no mapping's file is known.
 * </ul>
 *
 * <h3>Mapped files</h3>
 *
 * <ul>
 *   <li>A loop that writes a file runs ahead only into a log, which is replayed in order. It never
 *       writes in place on several threads.
 *   <li>On Linux, Hunch recognises a file through hard links, typed views of a mapped buffer and
 *       reinterpreted segments. A segment that spans unrelated mappings may be any file, and one of
 *       unbounded length is judged by its first byte.
 *   <li>Atomic blocks conflict over a file's cells even if they use different mappings.
 * </ul>
 *
 * <h3>Other details</h3>
 *
 * <ul>
 *   <li>In a body with a {@code Tx}, accessors without one act through it, and {@code segment()} is
 *       refused unless {@code irrevocable()} came first.
 *   <li>An array checks the index before it refuses a write to read-only memory, and a {@code
 *       TxSegment} after, as a segment does. A bulk access of no elements checks only its range.
 *   <li>Blocks that only reduce a cell do conflict over it if it straddles two 8-byte words.
 *   <li>The {@code signature} algorithms and {@code tl2-eager} slow down with the largest number of
 *       blocks that have ever run at once.
 *   <li>A body with a {@code Tx} calls some of its helpers unchanged, so their accesses are slower:
 *       a method that the receiver overrides, and under {@code trust} one that is {@code
 *       synchronized} or makes a caller-sensitive call.
 *   <li>Under strong isolation, a bulk accessor outside a block is one block for each element.
 *   <li>{@code hunch.check} compares only the number of writes of an iteration that uses a {@code
 *       TxHeap}, and nothing of one that throws or is irrevocable.
 * </ul>
 */
package dev.hunch;
