/**
 * Decides what the copy of a body does at each instruction.
 *
 * <p>The planner joins the accesses that may reach the same cell into <i>groups</i>: by field, by
 * type of array, and then by the objects of the current call. Each group gets a {@link
 * dev.hunch.internal.buffer.chunk.Storage}, according to what the loop does with it:
 *
 * <pre>
 * The loop                                Storage      An access is
 * never writes it                         DIRECT       the original instruction
 * only writes or reduces it               LOGGED       an append to the write log
 * only reduces it, in any order           COMBINED     an update of a partial result
 * reads it, and then writes it            UNFILTERED   an append to either log
 * may read what the iteration wrote       FILTERED     a hash look-up and an append
 * stores to one field of one object       CACHED       a load or a store
 * refills one array in each iteration     PRIVATE      a load or a store, and a mark
 * reads and writes dense ranges           PAGED        a page look-up, and byte marks
 * </pre>
 *
 * <p>A group is combined only if its operator is an integer one, {@code min}, {@code max} or {@code
 * addRelaxed}, if it has at most 4,096 cells (32 KiB of a segment), and if no group of the loop is
 * in both logs. A forced {@code hunch.protocol} overrides the choice for the groups that the loop
 * both reads and writes, where its storage can hold them.
 *
 * <p>A plan depends on the classes of the receivers and on which objects alias. So every call
 * checks that the classes are those that the plan saw and that the groups still do not overlap, as
 * does every round after a barrier.
 *
 * <p>An atomic block needs no groups, since its accesses are the calls of an {@code Accessor}. Its
 * whole plan is its {@code BlockDispatches}, as a loop's has {@code ChunkDispatches}.
 *
 * <pre>
 * Planner         repeats the analysis until its assumptions hold, and makes a Plan
 * Groups          the Group of each access; AliasSets joins, StorageChoice chooses
 * Rereads         whether an iteration may read what it wrote
 * CellAccess      a load or store of one cell; a BulkAccess is one of a range
 * Reduction       an update whose old value has no other use (ReductionFinder)
 * Fold            a reduction that may be regrouped (Folds)
 * Sweep           an inner loop whose writes make one log entry (SweepFinder)
 * ElementOrigin   a store whose object is logged by its index in an array
 * WriteFront      the range that the pending iterations may write
 * Dispatches      for each call, a Case: the original, a copy or a barrier
 * Copies          which traces share the copy of a method
 * Allocations     the allocations whose size may be stale
 * Variant         a second copy of the same plan (VariantFinder)
 * Assumptions     what a round must satisfy; a PlanCheck tests that
 * Replaceable     a call on an object that another thread may replace during a block
 * </pre>
 */
package dev.hunch.internal.rewrite.plan;
