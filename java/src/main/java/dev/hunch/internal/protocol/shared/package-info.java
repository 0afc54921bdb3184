/**
 * Has the parts that several protocols use.
 *
 * <pre>
 * a set of keys, as a Bloom filter   Signature
 * one ProtocolChunk for each slot    SlotProtocol
 * </pre>
 *
 * <p>Keys whose distance is a multiple of the signature's size share a bit. So too few bits cause
 * false squashes, and too many slow every commit.
 */
package dev.hunch.internal.protocol.shared;
