/**
 * The {@code signature} protocol: chunks are checked by signature, and write back by themselves.
 */
package dev.hunch.internal.protocol.signature;
