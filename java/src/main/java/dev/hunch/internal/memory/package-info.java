/**
 * Describes the user's memory, and reads and writes it as raw bits.
 *
 * <p>A <i>cell</i> is one, two, four or eight bytes at an offset in a segment, and its value is
 * passed as a {@code long}. So buffers and protocols need no code for each type of element. Every
 * access goes through the user's own segment, with its checks of bounds and of the arena. Nothing
 * here holds the state of a loop.
 *
 * <pre>
 * the memory of one Hunch array      ArrayData, reached through HunchArrays
 * a store or a reduction, in a byte  Op
 * loading and storing cells          Cells, SegmentCells
 * overlapping arrays, as one range   Span, Store
 * whether a segment maps a file      Backing, Backings, BackingCache, MemoryMap
 * the types of array ever wrapped    WrappedTypes
 * the allocator of a TxHeap          heap
 * small utilities                    Hashing, Longs
 * </pre>
 */
package dev.hunch.internal.memory;
