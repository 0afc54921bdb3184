/**
 * Atomic blocks. {@link dev.hunch.internal.atomic.Blocks} runs one until it commits, in the {@code
 * Domain} that the whole JVM shares. A {@code BlockWrites} buffers or logs its writes, and each
 * algorithm is a {@code ProtocolChunk}: the block that also finds conflicts. A {@code
 * HybridTransaction} is NOrec with a fast path in hardware.
 */
package dev.hunch.internal.atomic;
