/**
 * The implementation. Nothing here is exported, and the packages form no cycle.
 *
 * <p>A call on a {@code Hunch} goes through {@code Startup}, which runs plain loops by itself until
 * the engine is worth loading, to {@code Dispatcher}, which picks the kind of run.
 *
 * <pre>
 * settings   the hunch.* properties: parsing, defaults and messages
 * engine     what one Hunch owns: workers, buffers, and a profile of each body
 * run        the ways to run one call: partitions, a window, owned ranges, views, forks
 * tuning     the governor, and the other decisions that are made by measuring
 * threads    the worker pool, its jobs, and how a thread waits
 * rewrite    reads and analyses a body's bytecode, and writes its copies
 * attempt    what a running body sees: its Tx, and a view of each array
 * buffer     the logs and tables that hold a chunk's reads and writes
 * journal    validation by value, for code that runs through views
 * protocol   the optional protocols of hunch.protocol, each in its own package
 * atomic     atomic blocks: the algorithms, and hardware transactions
 * memory     arrays and segments as raw bits, mapped files, and TxHeap's allocator
 * jit        the code that relies on how HotSpot compiles
 * report     statistics, explanations, the log and Flight Recorder events
 * </pre>
 *
 * <p>These words have one meaning throughout:
 *
 * <pre>
 * caller      the thread that called the loop
 * worker      a thread of the pool
 * run ahead   to run an iteration before its turn
 * chunk       consecutive iterations that run ahead, and are validated together
 * partition   one thread's share of a round, which it runs in place
 * head        the oldest work that has not taken effect, or the thread that has it
 * commit      to write a valid chunk's buffered writes to memory
 * squash      to throw away work that ran ahead, so that it runs again
 * barrier     code that must not run ahead, such as I/O
 * copy        a rewritten version of a body
 * hint        a field that threads share with no ordering; a stale value only costs time
 * </pre>
 */
package dev.hunch.internal;
