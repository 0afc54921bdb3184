/**
 * Allocates the offsets of a {@code TxHeap}.
 *
 * <p>The allocator's records are outside the heap's memory, so two allocations never conflict. An
 * attempt <i>reserves</i> an allocation at once, so that no other attempt gets it, and the
 * allocation becomes <i>live</i> at the commit. The class {@code attempt.AllocationLog} holds what
 * an attempt must commit or undo.
 *
 * <pre>
 * live allocations, and caches of small free ones   Allocator
 * free stretches, allocated by best fit             FreeSpace
 * where each allocation ends                        LongBitSet
 * </pre>
 */
package dev.hunch.internal.memory.heap;
