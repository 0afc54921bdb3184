/** The {@code invalidation} protocol: a chunk that commits kills those that read what it wrote. */
package dev.hunch.internal.protocol.invalidation;
