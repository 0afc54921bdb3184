/**
 * Implements {@code invalidation}, after the commit-time invalidation of ReduxSTM (Pedrero,
 * Gutierrez, Romero and Plata). All of it is in {@code InvalidationProtocol}.
 *
 * <p>Each chunk keeps signatures of its reads and writes. A chunk that commits dooms the later
 * chunks whose reads intersect its writes. They roll back at their next access, so a chunk that
 * reaches its turn has nothing to validate.
 *
 * <p>The paper has the stricter levels of {@code hunch.consistency} only for timestamps. Here the
 * head also publishes the write signature of the commit under way, and each load is checked against
 * it: the loaded cell under {@code virtual-world}, and all of the chunk's reads under {@code
 * opaque}.
 *
 * <p>Reductions, and loops that only write, are handled as the package {@code timestamp} describes.
 */
package dev.hunch.internal.protocol.invalidation;
