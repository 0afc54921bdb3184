package dev.hunch.internal.buffer.chunk;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * Does the bulk accesses of {@link Ranges} for memory that a forced protocol tracks, one cell at a
 * time.
 */
final class ProtocolRanges {
  private ProtocolRanges() {}

  static void transfer(
      Object array, int from, Object values, ChunkBuffer buffer, int site, boolean writes) {
    int seed = Ranges.seedOf(buffer.site(site).group());
    seed += targetOf(array, site, buffer) == null ? 0 : System.identityHashCode(array);
    for (int i = 0; i < Array.getLength(values); i++) {
      if (writes) {
        write(array, from + i, seed + from + i, AnyArray.load(values, i, buffer), site, buffer);
      } else {
        AnyArray.store(values, i, read(array, from + i, seed + from + i, site, buffer), buffer);
      }
    }
    // The head may have just stored a new object, whose fields must be visible too.
    VarHandle.acquireFence();
  }

  static void transfer(
      MemorySegment range, MemorySegment values, ChunkBuffer buffer, int site, boolean writes) {
    int seed = Ranges.seedOf(buffer.site(site).group());
    for (long at = 0; at < range.byteSize(); ) {
      long where = range.address() + at;
      int key = seed + (int) (where >>> 3);
      boolean isWord = where % Long.BYTES == 0 && range.byteSize() - at >= Long.BYTES;
      if (writes) {
        write(range, where, key, load(values, at, isWord), isWord ? site : site + 1, buffer);
      } else if (isWord) {
        values.set(JAVA_LONG_UNALIGNED, at, read(range, where, key, site, buffer));
      } else {
        values.set(JAVA_BYTE, at, (byte) read(range, where, key, site + 1, buffer));
      }
      at += isWord ? Long.BYTES : Byte.BYTES;
    }
  }

  private static long load(MemorySegment memory, long at, boolean isWord) {
    return isWord ? memory.get(JAVA_LONG_UNALIGNED, at) : memory.get(JAVA_BYTE, at);
  }

  private static long read(Object memory, long where, int key, int number, ChunkBuffer buffer) {
    AccessSite site = buffer.site(number);
    ProtocolChunk protocolChunk = buffer.protocolChunk;
    Object target = targetOf(memory, number, buffer);
    int tag = target == null ? number : buffer.tagOf(number, target);
    long bits = 0;
    if (!buffer.hasStored(tag, where, key)) {
      protocolChunk.beforeLoad(key);
      bits =
          memory instanceof MemorySegment range
              ? load(range, where - range.address(), site.width() == Long.BYTES)
              : AnyArray.load(memory, (int) where, buffer);
      protocolChunk.afterLoad(key);
      bits = protocolChunk.loadVersion(key, shapeOf(memory, site), target, where, bits, number);
    }
    return buffer.overlay(tag, where, bits, key);
  }

  private static void write(
      Object memory, long where, int key, long bits, int number, ChunkBuffer buffer) {
    AccessSite site = buffer.site(number);
    Object target = targetOf(memory, number, buffer);
    int tag = target == null ? number : buffer.tagOf(number, target);
    buffer.writeKey(tag, where, bits, key);
    buffer.protocolChunk.store(key);
    int shape = shapeOf(memory, site);
    buffer.protocolChunk.storeVersion(
        key, shape, target, where, bits, !(memory instanceof Object[]));
  }

  private static int shapeOf(Object memory, AccessSite site) {
    return ProtocolChunk.shapeOf(
        site.group(), memory instanceof Object[] ? ProtocolChunk.REFERENCE : site.width());
  }

  private static @Nullable Object targetOf(Object memory, int site, ChunkBuffer buffer) {
    return buffer.site(site).fixed() == AccessSite.VARIES ? memory : null;
  }
}
